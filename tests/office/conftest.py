import pytest


@pytest.fixture
def process(cli, solved_campaign):
    return lambda *more: cli("process site control.csv --json", *more)
