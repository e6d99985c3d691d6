import ast

import pytest

from field_unit.translating.extraction import ROOT, everything


@pytest.fixture(scope="session")
def extracted():
    return list(everything())


@pytest.fixture(scope="session")
def modules():
    """The product's source, parsed, by its path."""
    paths = sorted([*ROOT.glob("drivers/**/*.py"), *ROOT.glob("field_unit/**/*.py")])
    return {path.relative_to(ROOT).as_posix(): ast.parse(path.read_text()) for path in paths}
