"""`field-unit qc`."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import antenna, options
from field_unit.cli.static import options as static_options
from field_unit.cli.terminal.output import ExitCode, print_json, print_table, warn
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.cli.terminal.views import print_checks, print_remedies
from field_unit.documents.checks import Document, check_document
from field_unit.files.atomic import write_atomically
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.rinex.quality.check import check_quality
from field_unit.rinex.quality.findings import Findings, SystemFindings
from field_unit.rinex.reading.navigation import read_navigation
from field_unit.rules.book import DEFAULT_MASK, RuleBook
from field_unit.rules.checks import all_passed, verdict_text
from field_unit.rules.static import Circumstances
from field_unit.survey.static.files import judge_file
from field_unit.survey.static.form import Form


def qc(
    observations: Annotated[Path, typer.Argument(metavar="OBS", help="RINEX 2, 3 or 4.")],
    nav: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Broadcast orbits; may be repeated.")
    ] = None,
    rule: static_options.RuleId = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML page.")] = None,
    baseline_km: static_options.Baseline = None,
    before: static_options.Before = None,
    after: static_options.After = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    pillar: static_options.Pillar = False,
    known: static_options.Known = False,
    height_change: Annotated[
        float | None, options.length_option("From the point's other session on a tripod.")
    ] = None,
    language: options.Language = "en",
    rule_book: options.BookFile = None,
    as_json: options.AsJson = False,
) -> int:
    """Check anyone's observation file, and hold it against a static rule."""
    if report and report.suffix.lower() not in (".html", ".htm"):
        raise InputError("The report is a web page; give it a name that ends in .html.")
    book = RuleBook.load(rule_book)
    chosen = None if rule is None else book.static_rule(rule)
    told = Form(
        "-",
        baseline=static_options.metres(baseline_km),
        before=static_options.readings(before),
        after=static_options.readings(after),
        slant=antenna.slant(slant_radius, slant_offset),
    )
    on_tripod = False if pillar or known else True if height_change is not None else None
    change = None if height_change is None else abs(height_change)
    given = Circumstances(told.baseline, on_tripod, told.before, told.after, change)

    ephemerides = [each for path in nav or () for each in read_navigation(path)]
    with progress_bar("Checking") as show:
        mask = chosen.limits.min_elevation if chosen else DEFAULT_MASK
        found = check_quality(observations, ephemerides, mask, show)
    if told.vertical_height and not any(found.header.numbers("ANTENNA: DELTA H/E/N")[:1]):
        found.warnings.append("The header's antenna height is zero; give it to the processing.")
    checks = judge_file(found, chosen, given, told.vertical_height) if chosen else ()
    if report:
        from field_unit.reports.quality import quality_report

        page = quality_report(observations.name, found, chosen, book.citation, checks, language)
        write_atomically(report, page)
    warn(*found.warnings, "These data are SIMULATED." * found.header.is_simulated)
    if as_json:
        print_json(_document(found) | {
            "rule": rule,
            "rule_book": chosen and asdict(book.citation),
            "compliant": all_passed(checks) if chosen else None,
            "checks": list(map(check_document, checks)),
            "office": chosen and chosen.limits.office,
        })  # fmt: skip
    else:
        print_table(_summary(found))
        print()
        print_table(_system_rows(found), right=range(1, 7))
        if chosen:
            print(f"\n{rule}, {book.citation}: {verdict_text(checks).upper()}")
            print_checks(checks)
            print_remedies(checks, chosen.limits.office)
    return ExitCode.DONE if all_passed(checks) else ExitCode.NOT_MET


def _document(found: Findings) -> Document:
    def utc(seconds: float) -> object:
        return GpsTime.from_seconds(float(seconds)).utc

    return {
        "marker": found.header.text("MARKER NAME") or None,
        "rinex_version": found.header.version,
        "start": utc(found.times[0]),
        "end": utc(found.times[-1]),
        "epochs": len(found.times),
        "interval": found.interval,
        "duration": found.duration,
        "completeness": found.completeness,
        "gaps": [
            {"from": utc(a), "seconds": round(b - a - (found.interval or 0), 3)}
            for a, b in found.gaps
        ],
        "mask": found.mask,
        "pdop": found.pdop and dict(zip(("median", "worst"), found.pdop, strict=True)),
        "systems": {system: _system_document(each) for system, each in found.systems.items()},
        "simulated": found.header.is_simulated,
        "warnings": found.warnings,
    }


def _system_document(own: SystemFindings) -> Document:
    counts = own.above_mask
    return {
        "satellites": len(own.tracks),
        "above_mask": None
        if counts is None
        else {"fewest": int(counts.min()), "mean": float(counts.mean())},
        "completeness": own.completeness,
        "observations": own.observations,
        "cycle_slips": own.slips,
        "mp1": own.multipath(0),
        "mp2": own.multipath(1),
        "signal_strength": own.strengths,
    }


def _summary(found: Findings) -> Iterator[tuple[str, str]]:
    start, gaps = GpsTime.from_seconds(float(found.times[0])).calendar, found.gaps
    yield "Marker", found.header.text("MARKER NAME") or "not given"
    yield "Time", f"{found.duration / 60:.1f} min from {start:%Y-%m-%d %H:%M:%S} GPS time"
    every = _shown(found.interval, "g")
    yield "Epochs", f"{len(found.times)} at {every} s, {found.completeness:.1%} of those due"
    yield (
        "Gaps",
        f"{len(gaps)}, the longest {max(b - a for a, b in gaps):.0f} s" if gaps else "none",
    )
    yield "PDOP", "median {:.1f}, worst {:.1f}".format(*found.pdop) if found.pdop else "unknown"


def _system_rows(found: Findings) -> Iterator[tuple[str, ...]]:
    yield f"Above {found.mask:g}°", "Fewest", "Mean", "Tracked", "Slips", "MP1", "MP2", "Strength"
    for system, own in found.systems.items():
        counts = own.above_mask
        yield (
            system,
            *(("-", "-") if counts is None else (str(counts.min()), f"{counts.mean():.1f}")),
            _shown(own.completeness, ".1%"),
            str(own.slips),
            *(_shown(own.multipath(band), ".2f") for band in (0, 1)),
            ", ".join(f"{name} {mean:.0f}" for name, mean in own.strengths.items()),
        )


def _shown(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)
