"""The stakeout report (aplikasyon raporu): as one printable page of HTML, and as CSV."""

from collections import Counter
from collections.abc import Sequence

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.writers.outgoing import WriteOptions, outgoing
from field_unit.exchange.writers.text import Cell, delimited
from field_unit.job.frontages import frontages
from field_unit.job.job import Job
from field_unit.job.staking import stakes
from field_unit.reports.pages import render
from field_unit.reports.stakeout_sketch import WIDTH, stakeout_sketch
from field_unit.reports.stakes import Stake, ToSystem

_HEADER = (
    "stake", "design", "code",
    "design_easting", "design_northing", "design_ellipsoidal_height", "design_orthometric_height",
    "staked_easting", "staked_northing", "staked_ellipsoidal_height", "staked_orthometric_height",
    "difference_easting", "difference_northing", "distance", "cut", "fill",
    "design_chainage", "design_offset", "staked_chainage", "staked_offset",
    "tolerance", "verdict", "reason", "remarks", "design_rounding", "time", "note", "system",
)  # fmt: skip


def stakeout_page(job: Job, options: WriteOptions, language: str) -> bytes:
    to_system, taped = _to_system(job, options), list(frontages(job).values())
    rows = [Stake.of(point, to_system) for point in stakes(job)]
    if not (rows or taped):
        raise _nothing_staked()
    going, points = outgoing(job, options), [row.point for row in rows]
    can_draw = rows or any(each.computed is not None for each in taped)
    return render(
        "stakeout.html",
        language,
        job=job,
        going=going,
        stakes=rows,
        standings=Counter(point.staked for point in points),
        doubts=Counter(doubt for point in points for doubt in point.doubts),
        stale=job.out_of_date(job.points()),
        times=sorted(row.time for row in rows if row.time),
        sketch=stakeout_sketch(going, rows, taped, to_system) if can_draw else None,
        width=WIDTH,
        frontages=taped,
        sources=dict.fromkeys(each.frontage.source for each in taped),
    )


def stakeout_table(job: Job, options: WriteOptions, _language: str) -> bytes:
    """Its headings and verdicts are the same in every language, for other programs."""
    to_system, system = _to_system(job, options), str(options.system(job.crs))
    rows = [(*_cells(Stake.of(point, to_system)), system) for point in stakes(job)]
    if not rows:
        raise _nothing_staked()
    return delimited([_HEADER, *rows], for_excel=options.excel)


def _cells(stake: Stake) -> Sequence[Cell]:
    point, target, left = stake.point, stake.target, stake.deviation
    cut, fill = (None, None) if left.fill is None else (max(-left.fill, 0), max(left.fill, 0))
    wanted = (target.chainage, target.offset) if target.end else (None, None)
    return (
        point.name, stake.design_name, point.code,
        *stake.design.grid, *stake.design.heights, *stake.staked.grid, *stake.staked.heights,
        left.easting, left.northing, left.distance, cut, fill, *wanted, left.chainage, left.offset,
        target.tolerance, point.staked.value if point.staked else "no-tolerance", target.reason,
        " ".join(point.cautions), target.rounding,
        f"{stake.time:%Y-%m-%dT%H:%M:%SZ}" if stake.time else None, " ".join(point.note.split()),
    )  # fmt: skip


def _to_system(job: Job, options: WriteOptions) -> ToSystem:
    return job.calibration().to_local if options.local else lambda at: at


def _nothing_staked() -> InputError:
    return InputError(
        Message("The job has no stakes."),
        remedy=Remedy(cli="Set one with `field-unit stake`.", page="Stake a point first."),
        code="no_stakes",
    )
