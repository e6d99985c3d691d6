"""`field-unit baseline`: the vector between two marks, from their RINEX files."""

from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.office import baseline_options, span
from field_unit.cli.office.baseline_views import print_baseline, print_comparison
from field_unit.cli.office.report_file import ReportFile, require_html_name
from field_unit.cli.terminal.output import ExitCode, print_json, warn
from field_unit.documents.comparison import compared_baseline_document
from field_unit.files.atomic import write_atomically
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.geodesy.antex import model_named
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.office.baseline.comparison import compare
from field_unit.office.baseline.method import Engine
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.rtklib.program import require_rtklib
from field_unit.office.baseline.solving import Pair

_Height = Annotated[
    float | None,
    options.length_option(
        "The vertical height from the mark to the antenna's base (ARP). Default: the header's."
    ),
]
_Antenna = Annotated[
    str | None, typer.Option(metavar="MODEL", help="The antenna's IGS name. Default: the header's.")
]


def baseline(
    base_file: Annotated[
        Path,
        typer.Argument(metavar="BASE_OBS", help="The base's observation file: RINEX 2, 3 or 4."),
    ],
    rover_file: Annotated[
        Path, typer.Argument(metavar="ROVER_OBS", help="The rover's observation file.")
    ],
    nav: Annotated[
        list[Path],
        typer.Option(
            metavar="FILE", help="A navigation file with broadcast orbits; may be repeated."
        ),
    ],
    base_xyz: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y,Z", help="The ECEF position of the base's mark. Default: the header's."
        ),
    ] = None,
    sp3: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="An SP3 file with precise orbits; may be repeated."),
    ] = None,
    antex: Annotated[
        Path | None, typer.Option(metavar="FILE", help="An ANTEX file with antenna calibrations.")
    ] = None,
    base_height: _Height = None,
    rover_height: _Height = None,
    base_antenna: _Antenna = None,
    rover_antenna: _Antenna = None,
    mask: baseline_options.Mask = 15,
    systems: baseline_options.Systems = None,
    switched_off: baseline_options.SwitchedOff = None,
    start: span.Start = None,
    end: span.End = None,
    troposphere: baseline_options.TroposphereChoice = None,
    model: baseline_options.Model = None,
    weather: baseline_options.MeasuredWeather = None,
    engine: baseline_options.EngineChoice = Engine.OWN,
    second_opinion: baseline_options.SecondOpinion = False,
    is_compared: Annotated[
        bool,
        typer.Option(
            "--compare",
            help="Also solve with each model and treatment of the troposphere and several masks, "
            "and compare the heights.",
        ),
    ] = False,
    report: ReportFile = None,
    language: options.Language = None,
    as_json: options.AsJson = False,
) -> int:
    require_html_name(report)
    solving, weather_files = baseline_options.read(
        mask=mask,
        systems=systems,
        switched_off=switched_off,
        troposphere=troposphere,
        model=model,
        weather=weather,
        engine=engine,
        second_opinion=second_opinion,
    )
    given = None if base_xyz is None else options.ecef(base_xyz)
    times = span.gps_seconds(start, -inf), span.gps_seconds(end, inf)
    if solving.needs_rtklib:
        require_rtklib()
    base, rover = (
        _part(_read(base_file, base_height, base_antenna), *times),
        _part(_read(rover_file, rover_height, rover_antenna), *times),
    )
    products = Products.read(nav, sp3 or (), antex, weather_files)
    pair = Pair(base, rover, (products.place(base, given), products.place(rover)), products)
    found = pair.solve(solving)
    if weather_files and not found.method.weather:
        raise InputError(
            Message("{file} has no weather for the time of the observations.", file=weather),
            remedy=Remedy("Give that day's."),
            code="weather_does_not_cover",
        )
    comparison = compare(pair, solving, found) if is_compared else None
    if report:
        from field_unit.reports.baseline import baseline_report  # Jinja is slow to load

        names = base.marker or base.path.name, rover.marker or rover.path.name
        page_language = options.report_language(language)
        write_atomically(
            report, baseline_report(names, (base, rover), found, page_language, comparison)
        )
    warn(*found.warnings)
    if as_json:
        is_simulated = base.is_simulated or rover.is_simulated
        print_json(compared_baseline_document(found, comparison, is_simulated=is_simulated))
    else:
        print_baseline(found, base, rover)
        if comparison:
            print_comparison(comparison)
    return ExitCode.DONE if found.is_fixed else ExitCode.NOT_MET


def _read(path: Path, height: float | None, antenna: str | None) -> Recording:
    recording = Recording.read(path)
    if height is not None:
        raised = recording.eccentricity._replace(up=AntennaSetup(height).vertical_height)
        recording = replace(recording, eccentricity=raised)
    return recording if antenna is None else replace(recording, antenna=model_named(antenna))


def _part(recording: Recording, start: float, end: float) -> Recording:
    if not (seconds := [second for second in recording.times if start <= second < end]):
        begun, ended = (GpsTime.from_seconds(e).calendar for e in (recording.first, recording.last))
        raise InputError(
            Message(
                "{file} runs from {first:%Y-%m-%dT%H:%M} to {last:%Y-%m-%dT%H:%M} in GPS time.",
                file=recording.path.name,
                first=begun,
                last=ended,
            ),
            remedy=Remedy(cli="Give --from and --to within that."),
            code="no_common_time",
        )
    first = recording.first if start <= recording.first else min(seconds)
    return recording.between(first, recording.last if recording.last < end else max(seconds))
