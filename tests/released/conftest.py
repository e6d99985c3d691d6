import json
import shutil
import tarfile
from pathlib import Path

import pytest

RELEASE = Path(__file__).with_name("10066a2")


@pytest.fixture(scope="session")
def _unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(RELEASE / "stored.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture
def stored(_unpacked, tmp_path, monkeypatch):
    """A copy of all that the release stored. Commands run in its `jobs` folder."""
    folder = shutil.copytree(_unpacked, tmp_path / "stored")
    monkeypatch.chdir(folder / "jobs")
    return folder


@pytest.fixture(scope="session")
def answers():
    return json.loads((RELEASE / "answers.json").read_text())


@pytest.fixture(scope="session")
def interface():
    return json.loads((RELEASE / "interface.json").read_text())
