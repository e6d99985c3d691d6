"""What a whole process costs, its start-up and its children included."""

import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

FIELD_UNIT = sys.executable, "-m", "field_unit"
# Run by a small process, because a child's peak memory starts from its parent's.
_MEASURE = """
import os, sys, time
silent = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
start = time.perf_counter()
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=silent)
_, status, used = os.wait4(child, 0)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1000, time.perf_counter() - start)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    """Of one run."""

    seconds: float  # of the processor
    megabytes: float
    elapsed: float


def cost(
    *command: str | Path, environment: Mapping[str, str] | None = None, folder: Path | None = None
) -> Cost:
    measure = [sys.executable, "-S", "-c", _MEASURE, *map(str, command)]
    return Cost(*map(float, subprocess.check_output(measure, env=environment, cwd=folder).split()))


def least(costs: list[Cost]) -> Cost:
    return Cost(*map(min, zip(*costs, strict=True)))
