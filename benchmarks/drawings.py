"""What importing a large DXF costs, against ezdxf's loading of it and against a tenth of it."""

import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random
from tempfile import mkdtemp

from ezdxf.filemanagement import new

from benchmarks.cost import FIELD_UNIT, cost
from benchmarks.ratio import Ratio
from field_unit.job.job import Job

_SEGMENTS, _ROUNDS = 50_000, 5
_LOAD = "import sys, ezdxf; ezdxf.readfile(sys.argv[1])"
# The import alone, since the program's start-up would flatter a ratio of sizes.
_IMPORT = """
import gc, sys, time
from pathlib import Path
import field_unit.exchange.readers.dxf.reading
from field_unit.exchange.contents import ReadOptions
from field_unit.job.job import Job
from field_unit.operations.importing import import_file
gc.set_threshold(200_000)  # as the command has it
with Job.open(Path(sys.argv[1])) as job:
    start = time.process_time()
    import_file(job, Path(sys.argv[2]), ReadOptions(), skip_existing=False)
    Path(sys.argv[1], "seconds").write_text(str(time.process_time() - start))
"""


def ratios(_data: Path, scratch: Path) -> Iterator[Ratio]:
    for kind, sides in (("LINEs", 1), ("polylines of 10", 10), ("polylines of 500", 500)):
        large, small = (drawing_of(scratch, count, sides) for count in (_SEGMENTS, _SEGMENTS // 10))
        ours, theirs, of_large, of_small = _least(
            partial(_command, large),
            partial(_seconds, scratch, sys.executable, "-c", _LOAD, large),
            partial(_import_alone, large),
            partial(_import_alone, small),
        )
        what = f"importing 50 000 segments as {kind}"
        yield Ratio(f"{what} over ezdxf's loading them", ours, theirs, "s", at_most=2)
        yield Ratio(f"{what} over 5 000", of_large, of_small, "s", at_most=12)


def drawing_of(folder: Path, segments: int, sides: int) -> Path:
    """On twenty layers, with every coordinate to the full digits that CAD programs write."""
    drawing, uniform = new("R2010"), Random(segments).uniform
    space = drawing.modelspace()
    for number in range(segments // sides):
        corners = [(uniform(455e3, 457e3), uniform(4201e3, 4203e3))]
        for _ in range(sides):
            corners.append((corners[-1][0] + uniform(-9, 9), corners[-1][1] + uniform(-9, 9)))
        layer = {"layer": f"KATMAN_{number % 20}"}
        if sides == 1:
            space.add_line(corners[0], corners[1], dxfattribs=layer)
        else:
            space.add_lwpolyline(corners, dxfattribs=layer)
    drawing.saveas(path := folder / f"{segments}_by_{sides}.dxf")
    return path


def _least(*rivals: Callable[[], float]) -> list[float]:
    rounds = [[seconds() for seconds in rivals] for _ in range(_ROUNDS)]
    return list(map(min, zip(*rounds, strict=True)))


def _seconds(scratch: Path, *command: str | Path) -> float:
    """Of the processor, with bytecode kept as an installed program has it."""
    kept = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(scratch / "bytecode")}
    return cost(*command, environment=os.environ | kept).seconds


def _new_job(scratch: Path) -> Path:
    Job.create(folder := Path(mkdtemp(dir=scratch)), "TM33")
    return folder


def _command(file: Path) -> float:
    return _seconds(file.parent, *FIELD_UNIT, "points", "import", _new_job(file.parent), file)


def _import_alone(file: Path) -> float:
    _seconds(file.parent, sys.executable, "-c", _IMPORT, job := _new_job(file.parent), file)
    return float((job / "seconds").read_text())
