"""`field-unit baseline`."""

from dataclasses import replace
from math import sqrt
from pathlib import Path
from typing import Annotated

import typer

from field_unit.cli.arguments import options
from field_unit.cli.office import baseline_options
from field_unit.cli.terminal.output import ExitCode, clock, print_json, print_table, warn
from field_unit.documents.baselines import baseline_document
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.geodesy.antex import full_name
from field_unit.office.baseline.comparison import Variant, variants
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.rtklib import require_rtklib
from field_unit.office.baseline.solving import Baseline, Pair

_Height = Annotated[
    float | None, options.length_option("Vertical, to the ARP. Default: the header's.")
]
_Antenna = Annotated[str | None, typer.Option(metavar="MODEL", help="Default: the header's.")]


def baseline(
    base_file: Annotated[Path, typer.Argument(metavar="BASE_OBS", help="RINEX 2, 3 or 4.")],
    rover_file: Annotated[Path, typer.Argument(metavar="ROVER_OBS")],
    nav: Annotated[
        list[Path], typer.Option(metavar="FILE", help="Broadcast orbits; may be repeated.")
    ],
    base_xyz: Annotated[
        str | None, typer.Option(metavar="X,Y,Z", help="Of its mark. Default: the header's.")
    ] = None,
    sp3: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Precise orbits; may be repeated.")
    ] = None,
    antex: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Antenna calibrations.")
    ] = None,
    base_height: _Height = None,
    rover_height: _Height = None,
    base_antenna: _Antenna = None,
    rover_antenna: _Antenna = None,
    mask: baseline_options.Mask = 15,
    systems: baseline_options.Systems = None,
    troposphere: baseline_options.Air = None,
    compare: Annotated[
        bool, typer.Option("--compare", help="Also under each troposphere and several masks.")
    ] = False,
    as_json: options.AsJson = False,
) -> int:
    """Solve the vector between two marks, with RTKLIB."""
    wishes = baseline_options.wishes(mask, systems, troposphere)
    given = None if base_xyz is None else options.ecef(base_xyz)
    require_rtklib()
    base, rover = (
        _read(base_file, base_height, base_antenna),
        _read(rover_file, rover_height, rover_antenna),
    )
    products = Products.read(nav, sp3 or (), antex)
    pair = Pair(base, rover, (products.place(base, given), products.place(rover)), products)
    found = pair.solve(wishes)
    others = variants(pair, wishes, found) if compare else []
    is_simulated = base.is_simulated or rover.is_simulated
    warn(*found.warnings)
    if as_json:
        more = {"simulated": is_simulated, "variants": [each._asdict() for each in others]}
        print_json(baseline_document(found) | more)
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
    method, solution = found.method, "NONE; check the orbits, the mask and the files' quality"
    if found.vector:
        solution = (
            f"fixed, ratio {found.ratio}"
            if found.is_fixed
            else "FLOAT: its ambiguities are not resolved"
        )
    rows = [
        ("Solution", solution + ", SIMULATED" * is_simulated),
        ("Common time", f"{clock(found.common_seconds)} from {found.start:%Y-%m-%d %H:%M:%S} UTC"),
        (
            "Method",
            f"mask {method.mask:g}°, troposphere {method.troposphere}, ionosphere: "
            f"{method.ionosphere}",
        ),
        (
            "Antenna heights",
            f"base {base.eccentricity.up:.3f} m, rover {rover.eccentricity.up:.3f} m",
        ),
        ("Base", "{:.4f}  {:.4f}  {:.4f}".format(*found.base)),
    ]
    if found.vector and found.covariance and found.rover:
        rows.append(("Rover", "{:.4f}  {:.4f}  {:.4f}".format(*found.rover)))
        rows += [
            (f"d{axis}", f"{found.vector[at]:.4f} ± {sqrt(found.covariance[at][at]):.4f} m")
            for at, axis in enumerate("XYZ")
        ]
        rows.append(("Length", f"{found.length:.4f} m"))
    print_table(rows)


def _print_variants(others: list[Variant]) -> None:
    if others:
        print()
        print_table(
            [("Troposphere", "Mask", "Height change", "Solution")]
            + [
                (
                    air,
                    f"{mask:g}°",
                    "-" if change is None else f"{1000 * change:+z.1f} mm",
                    "fixed" if fixed else "NOT FIXED",
                )
                for air, mask, fixed, change in others
            ],
            right=[1, 2],
        )
