"""Whether the cost of an import grows no faster than the file."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random
from tempfile import mkdtemp

from benchmarks.ratio import Ratio, best_seconds
from field_unit.exchange.contents import ReadOptions
from field_unit.job.job import Job
from field_unit.operations.importing import import_file


def ratios(_data: Path, scratch: Path) -> Iterator[Ratio]:
    large, small = best_seconds(
        *(partial(job_from, point_file(scratch, count)) for count in (50_000, 5_000))
    )
    yield Ratio("importing 50 000 points over 5 000", large, small, "s", at_most=12)


def point_file(folder: Path, count: int) -> Path:
    """As Turkish Excel saves it."""
    uniform = Random(count).uniform
    rows = "".join(
        f"{name};{uniform(45e4, 46e4):.3f};{uniform(419e4, 421e4):.3f};{uniform(0, 2e3):.3f};çit\n"
        for name in range(count)
    )
    path = folder / f"{count}.csv"
    path.write_text(f"Nokta No;Sağa;Yukarı;Kot;Kod\n{rows.replace('.', ',')}", "cp1254")
    return path


def job_from(file: Path) -> Path:
    """Without the program's start-up, which would flatter the ratio."""
    folder = Path(mkdtemp(dir=file.parent))
    Job.create(folder, "TM33")
    with Job.open(folder) as job:
        import_file(job, file, ReadOptions(), skip_existing=False)
    return folder
