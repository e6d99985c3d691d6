"""`field-unit baseline`: the vector between two marks, from their RINEX files."""

from dataclasses import replace
from math import sqrt
from pathlib import Path
from typing import Annotated

import typer

from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.office import baseline_options
from field_unit.cli.terminal.output import (
    ExitCode,
    clock,
    print_json,
    print_table,
    warn,
)
from field_unit.cli.terminal.rows import SIMULATED, Row, listed
from field_unit.documents.comparison import compared_baseline_document
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.geodesy.antex import full_name
from field_unit.office.baseline.comparison import Variant, variants
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.rtklib import require_rtklib
from field_unit.office.baseline.solving import Baseline, Pair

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
    troposphere: baseline_options.TroposphereChoice = None,
    compare: Annotated[
        bool,
        typer.Option(
            "--compare",
            help="Also solve with each troposphere treatment and several masks, and compare the "
            "heights.",
        ),
    ] = False,
    as_json: options.AsJson = False,
) -> int:
    solving = baseline_options.read(mask, systems, troposphere)
    given = None if base_xyz is None else options.ecef(base_xyz)
    require_rtklib()
    base, rover = (
        _read(base_file, base_height, base_antenna),
        _read(rover_file, rover_height, rover_antenna),
    )
    products = Products.read(nav, sp3 or (), antex)
    pair = Pair(base, rover, (products.place(base, given), products.place(rover)), products)
    found = pair.solve(solving)
    others = variants(pair, solving, found) if compare else []
    is_simulated = base.is_simulated or rover.is_simulated
    warn(*found.warnings)
    if as_json:
        print_json(compared_baseline_document(found, others, is_simulated=is_simulated))
    else:
        _print(found, base, rover, is_simulated=is_simulated)
        _print_variants(others)
    return ExitCode.DONE if found.is_fixed else ExitCode.NOT_MET


def _read(path: Path, height: float | None, antenna: str | None) -> Recording:
    recording = Recording.read(path)
    if height is not None:
        raised = recording.eccentricity._replace(up=AntennaSetup(height).vertical_height)
        recording = replace(recording, eccentricity=raised)
    return recording if antenna is None else replace(recording, antenna=full_name(antenna))


def _print(found: Baseline, base: Recording, rover: Recording, *, is_simulated: bool) -> None:
    method = found.method
    common_time = Message(
        "{duration} from {start} UTC",
        duration=clock(found.common_seconds),
        start=f"{found.start:%Y-%m-%d %H:%M:%S}",
    )
    treatment = Message(
        "mask {mask:g}°, troposphere {troposphere}, ionosphere: {ionosphere}",
        mask=method.mask,
        troposphere=method.troposphere,
        ionosphere=method.ionosphere,
    )
    heights = Message(
        "base {base:.3f} m, rover {rover:.3f} m",
        base=base.eccentricity.up,
        rover=rover.eccentricity.up,
    )
    rows: list[Row] = [
        (
            Message.within("row", "Solution"),
            listed(_solution_words(found), is_simulated and SIMULATED),
        ),
        (Message.within("row", "Common time"), common_time),
        (Message.within("row", "Method"), treatment),
        (Message.within("row", "Antenna heights"), heights),
        (Message.within("row", "Base"), "{:.4f}  {:.4f}  {:.4f}".format(*found.base)),
    ]
    if found.vector and found.covariance and found.rover:
        rows.append((Message.within("row", "Rover"), "{:.4f}  {:.4f}  {:.4f}".format(*found.rover)))
        rows += [
            (f"d{axis}", f"{found.vector[at]:.4f} ± {sqrt(found.covariance[at][at]):.4f} m")
            for at, axis in enumerate("XYZ")
        ]
        rows.append((Message.within("row", "Length"), f"{found.length:.4f} m"))
    print_table(rows)


def _solution_words(found: Baseline) -> Message:
    if not found.vector:
        return Message("NONE; check the orbits, the mask and the files' quality")
    if not found.is_fixed:
        return Message("FLOAT: its ambiguities are not resolved")
    return Message("fixed, ratio {ratio}", ratio=found.ratio)


def _print_variants(others: list[Variant]) -> None:
    if not others:
        return
    columns = (
        Message.within("column", "Troposphere"),
        Message.within("column", "Mask"),
        Message.within("column", "Height change"),
        Message.within("column", "Solution"),
    )
    rows = [
        (
            troposphere,
            f"{mask:g}°",
            "-" if change is None else f"{1000 * change:+z.1f} mm",
            Message.within("cell", "fixed") if is_fixed else Message.within("cell", "NOT FIXED"),
        )
        for troposphere, mask, is_fixed, change in others
    ]
    print()
    print_table([columns, *rows], right=[1, 2])
