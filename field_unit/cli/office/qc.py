"""`field-unit qc`: the quality of an observation file, and whether it meets a static rule."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import antenna, options
from field_unit.cli.office.report_file import ReportFile, require_html_name
from field_unit.cli.static import options as static_options
from field_unit.cli.terminal.output import (
    ExitCode,
    Words,
    print_json,
    print_table,
    show,
    speaker,
    warn,
)
from field_unit.cli.terminal.progress_bar import progress_bar
from field_unit.cli.terminal.rows import UNKNOWN, Row
from field_unit.cli.terminal.views import print_checks, print_remedies
from field_unit.documents.quality import quality_document
from field_unit.files.atomic import write_atomically
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.rinex.quality.check import check_quality
from field_unit.rinex.quality.findings import Findings
from field_unit.rinex.reading.kinds import InputKind, holds
from field_unit.rinex.reading.navigation import read_navigation
from field_unit.rules.book import DEFAULT_MASK, RuleBook
from field_unit.rules.checks import all_passed, verdict_text
from field_unit.rules.static import Circumstances
from field_unit.survey.static.files import judge_file
from field_unit.survey.static.form import Form


def qc(
    observations: Annotated[
        Path, typer.Argument(metavar="OBS", help="The observation file: RINEX 2, 3 or 4.")
    ],
    nav: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="A navigation file with broadcast orbits; may be repeated."
        ),
    ] = None,
    rule: static_options.RuleId = None,
    report: ReportFile = None,
    baseline_km: static_options.Baseline = None,
    before: static_options.Before = None,
    after: static_options.After = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    pillar: static_options.Pillar = False,
    known: static_options.Known = False,
    height_change: Annotated[
        float | None,
        options.length_option(
            "On a tripod: how much the antenna's height differs from the point's other session."
        ),
    ] = None,
    language: options.Language = None,
    rule_book: options.BookFile = None,
    as_json: options.AsJson = False,
) -> int:
    require_html_name(report)
    book = RuleBook.load(rule_book)
    chosen = None if rule is None else book.static_rule(rule)
    form = Form(
        "-",
        baseline=static_options.metres(baseline_km),
        before=static_options.readings(before),
        after=static_options.readings(after),
        slant=antenna.slant(slant_radius, slant_offset),
    )
    on_tripod = False if pillar or known else True if height_change is not None else None
    change = None if height_change is None else abs(height_change)
    given = Circumstances(form.baseline, on_tripod, form.before, form.after, change)

    ephemerides = [each for path in nav or () for each in read_navigation(path)]
    if not nav and observations.is_file() and holds(observations, InputKind.NAVIGATION):
        with suppress(InputError):  # an archive's own orbits serve, if they can be read
            ephemerides = read_navigation(observations)
    with progress_bar(Message("Checking")) as on_progress:
        mask = chosen.limits.min_elevation if chosen else DEFAULT_MASK
        found = check_quality(observations, ephemerides, mask, on_progress)
    if form.vertical_height and not any(found.header.numbers("ANTENNA: DELTA H/E/N")[:1]):
        found.warnings.append(
            Message(
                "The header's antenna height is zero.", remedy=Remedy("Give it to the processing.")
            )
        )
    checks = judge_file(found, chosen, given, form.vertical_height) if chosen else ()
    if report:
        from field_unit.reports.quality import quality_report

        page = quality_report(
            observations.name,
            found,
            chosen,
            book.citation,
            checks,
            options.report_language(language),
        )
        write_atomically(report, page)
    warn(
        *found.warnings, Message("These data are SIMULATED.") if found.header.is_simulated else None
    )
    if as_json:
        print_json(quality_document(found, chosen, book.citation, checks))
    else:
        print_table(_summary(found))
        print()
        print_table(_system_rows(found), right=range(1, 7))
        if chosen:
            verdict = speaker().shout(verdict_text(checks))
            show(
                "",
                Message(
                    "{rule}, {book}: {verdict}", rule=rule, book=book.citation, verdict=verdict
                ),
            )
            print_checks(checks)
            print_remedies(checks, chosen.limits.office)
    return ExitCode.DONE if all_passed(checks) else ExitCode.NOT_MET


def _summary(found: Findings) -> Iterator[Row]:
    start = GpsTime.from_seconds(float(found.times[0])).calendar
    marker = found.header.text("MARKER NAME") or Message.within("cell", "not given")
    span = Message(
        "{minutes:.1f} min from {start} GPS time",
        minutes=found.duration / 60,
        start=f"{start:%Y-%m-%d %H:%M:%S}",
    )
    epochs = Message(
        "{count} at {interval} s, {percent:.1f}% of those due",
        count=len(found.times),
        interval=_shown(found.interval, "g"),
        percent=100 * found.completeness,
    )
    gaps, pdop = Message.within("cell", "none"), UNKNOWN
    if found.gaps:
        gaps = Message(
            "{count}, the longest {seconds:.0f} s",
            count=len(found.gaps),
            seconds=max(after - before for before, after in found.gaps),
        )
    if found.pdop:
        median, worst = found.pdop
        pdop = Message("median {median:.1f}, worst {worst:.1f}", median=median, worst=worst)
    yield Message.within("row", "Marker"), marker
    yield Message.within("row", "Time"), span
    yield Message.within("row", "Epochs"), epochs
    yield Message.within("row", "Gaps"), gaps
    yield "PDOP", pdop


def _system_rows(found: Findings) -> Iterator[tuple[Words, ...]]:
    yield (
        Message("Above {mask:g}°", mask=found.mask),
        Message.within("column", "Fewest"),
        Message.within("column", "Mean"),
        Message.within("column", "Tracked"),
        Message.within("column", "Slips"),
        "MP1",
        "MP2",
        Message.within("column", "Strength"),
    )
    for system, figures in found.systems.items():
        counts = figures.above_mask
        yield (
            system,
            *(("-", "-") if counts is None else (str(counts.min()), f"{counts.mean():.1f}")),
            _shown(figures.completeness, ".1%"),
            str(figures.slips),
            *(_shown(figures.multipath(band), ".2f") for band in (0, 1)),
            ", ".join(f"{name} {mean:.0f}" for name, mean in figures.strengths.items()),
        )


def _shown(value: float | None, specification: str) -> str:
    return "-" if value is None else format(value, specification)
