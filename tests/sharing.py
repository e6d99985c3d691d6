"""Test data that is slow to make, made once in a run and shared by all its workers."""

from pathlib import Path
from tempfile import mkdtemp

from field_unit.files.locks import locked

root = None  # conftest.py sets it to a folder that lasts for one run


def made_once(name, make):
    """The folder that `make` has filled. Copy from it, and never change it."""
    (home := root / name).mkdir(exist_ok=True)
    with locked(home):
        if not (made := home / "made").exists():
            make(draft := Path(mkdtemp(dir=home)))
            made.symlink_to(draft)
    return made.resolve()
