"""The network's report: its sketch, its tests and its coordinates, as one printable page."""

from drivers.epoch import Fix
from field_unit.geodesy.job_crs import JobCrs
from field_unit.language.speaker import Speaker
from field_unit.network import diagnosis
from field_unit.network.adjustment import Adjustment
from field_unit.network.statistics import GLOBAL_ALPHA
from field_unit.office.processing import Processed
from field_unit.reports.pages import render
from field_unit.reports.sketch import sketch
from field_unit.rules.checks import Status

_LISTED_LOOPS = 20


def network_report(
    title: str,
    adjusted: Adjustment,
    crs: JobCrs,
    speaker: Speaker,
    processed: Processed | None = None,
) -> bytes:
    stations = sorted(adjusted.stations.values(), key=lambda each: (each.is_control, each.name))
    missed = processed.missed_closures if processed else frozenset()
    loops = sorted(adjusted.closures.loops, key=lambda each: (each.lines not in missed, -each.ppm))
    return render(
        "network.html",
        *speaker,
        title=title,
        adjusted=adjusted,
        crs=crs,
        processed=processed,
        stations=[(each, crs.locate(each.position.to_geodetic())) for each in stations],
        sketch=sketch(adjusted),
        loops=loops[:_LISTED_LOOPS],
        missed=missed,
        problems=processed.problems if processed else diagnosis.problems(adjusted),
        warnings=processed.warnings if processed else list(diagnosis.warnings(adjusted)),
        alpha=GLOBAL_ALPHA,
        Fix=Fix,
        Status=Status,
    )
