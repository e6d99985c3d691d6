"""Runs RTKLIB's rnx2rtkp, and reads its solutions."""

import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from drivers.errors import DeviceError
from drivers.message import Message, Remedy
from drivers.observations.measurements import Array
from drivers.observations.times import WEEK_SECONDS

FIXED, FLOAT = 1, 2
_PROGRAM = "rnx2rtkp"
_LONGEST_SECONDS = 1800


class EpochSolution(NamedTuple):
    """RTKLIB's solution after one epoch."""

    time: float
    position: Array
    quality: int
    satellites: int
    covariance: Array
    ratio: float


def require_rtklib() -> str:
    if found := shutil.which(_PROGRAM):
        return found
    raise DeviceError(
        Message("RTKLIB's rnx2rtkp is not installed."),
        remedy=Remedy(
            cli="Run `sudo apt install rtklib`.",
            page="Have the rtklib package installed on the unit.",
        ),
        code="rtklib_missing",
    )


def run_rtklib(settings: Mapping[str, object], files: Mapping[str, str]) -> list[EpochSolution]:
    """`files` are texts by name, with the rover's first. No name of the user's ever reaches it."""
    settings = {**settings, "out-timeform": "tow", "out-outhead": "off"}
    inputs = [name for name in files if not name.endswith(".atx")]
    command = [require_rtklib(), "-k", "options", "-o", "solutions", *inputs]
    with TemporaryDirectory(prefix="field-unit-") as scratch:
        texts = {**files, "options": "".join(f"{key}={value}\n" for key, value in settings.items())}
        for name, text in texts.items():
            Path(scratch, name).write_text(text, "ascii", "replace")
        try:
            quiet = subprocess.DEVNULL
            subprocess.run(
                command,
                cwd=scratch,
                stdout=quiet,
                stderr=quiet,
                timeout=_LONGEST_SECONDS,
                check=True,
            )
            rows = Path(scratch, "solutions").read_text().splitlines()
            return [_epoch_solution(row) for row in rows if row.strip() and not row.startswith("%")]
        except (OSError, ValueError, subprocess.SubprocessError) as error:
            raise DeviceError(
                Message("rnx2rtkp failed ({kind}).", kind=type(error).__name__),
                remedy=Remedy("Check that it is RTKLIB 2.4.3."),
                code="rtklib_failed",
            ) from error


def _epoch_solution(row: str) -> EpochSolution:
    week, second, *position, quality, satellites = map(float, row.split()[:7])
    *roots, _age, ratio = map(float, row.split()[7:15])
    aa, bb, cc, ab, bc, ca = np.copysign(np.square(roots), roots)
    covariance = np.array([[aa, ab, ca], [ab, bb, bc], [ca, bc, cc]])
    return EpochSolution(
        week * WEEK_SECONDS + second,
        np.array(position),
        int(quality),
        int(satellites),
        covariance,
        ratio,
    )
