"""`field-unit points`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, warn
from field_unit.cli.terminal.views import print_checks, print_points, print_second_occupation
from field_unit.documents.points import detail_document, point_document
from field_unit.exchange.heights import Surface
from field_unit.exchange.reading import ReadOptions
from field_unit.files.atomic import write_atomically
from field_unit.job import edits
from field_unit.job.job import Job
from field_unit.operations.transfer import export_job, import_file, stale_warnings
from field_unit.rules import names
from field_unit.rules.book import PointClass

points = typer.Typer(help="List, edit, import and export a job's points.")

_File = Annotated[Path, typer.Argument(metavar="FILE")]
_Local = Annotated[bool, typer.Option("--local", help="In the site calibration's system.")]
_NewName = Annotated[str | None, typer.Option("--name", help="The point's new name.")]
_Occupation = Annotated[int | None, typer.Option(metavar="N", help="Which, if there are several.")]


@points.command("list")
def list_(
    folder: options.JobFolder,
    everything: Annotated[bool, typer.Option("--all", help="Deleted and superseded too.")] = False,
    as_json: options.AsJson = False,
) -> None:
    """List the points."""
    with Job.open(folder) as job:
        found = job.all_points().values() if everything else job.points()
        warn(*stale_warnings(job, job.points() if everything else found))
    if as_json:
        print_json([point_document(point) for point in found])
    else:
        print_points(found)


@points.command()
def show(
    folder: options.JobFolder, name: options.PointName, as_json: options.AsJson = False
) -> None:
    """Show a point with its occupations, checks and history."""
    with Job.open(folder) as job:
        point_id, point = job.get(name)
        history, stale = job.history(point_id), job.out_of_date([point])
    warn(*stale)
    if as_json:
        return print_json(detail_document(point, history, stale))
    print_points([point])
    for number, record in enumerate(point.occupations, start=1):
        start = (
            f"{record.reduction.start:%Y-%m-%d %H:%M:%S} UTC"
            if record.reduction.start
            else "undated"
        )
        print(f"\nOccupation {number}: {start}, {record.setup.rule}, {record.setup.book}")
        print(f"  From {record.source} ({record.origin}). Antenna {record.setup.antenna}.")
        if record.override:
            print(f"  Override: {record.override}")
        print_checks(record.reduction.checks)
    if point.derived:
        print(f"\n{point.derived}")
        print_checks(point.agreement)
    elif point.adjusted:
        print(f"\nAdjusted on {', '.join(point.adjusted.control)}")
        print_checks(point.agreement)
    elif point.agreement:
        print("\nBetween occupations")
        print_checks(point.agreement)
        print_second_occupation(point)
    print("\nHistory", *(f"  {entry.number}: {entry.summary}" for entry in history), sep="\n")
    return None


@points.command()
def edit(
    folder: options.JobFolder,
    name: options.PointName,
    new_name: _NewName = None,
    code: Annotated[str | None, typer.Option(help="The new code.")] = None,
    antenna_height: Annotated[float | None, options.length_option("As it really was.")] = None,
    occupation: _Occupation = None,
) -> None:
    """Correct a point's name, code or antenna height."""
    with Job.open(folder) as job:
        point = edits.edit_point(
            job,
            name,
            new_name=new_name,
            code=code,
            antenna_height=antenna_height,
            occupation=occupation,
        )
        if new_name and point.occupations:
            point_class = job.rule(point.occupations[0].setup).limits.point_class
            warn(names.name_warning(point.name, point_class))
    print_points([point])


@points.command()
def delete(folder: options.JobFolder, name: options.PointName) -> None:
    """Take a point out of use. Its evidence stays in the job."""
    with Job.open(folder) as job:
        edits.delete_point(job, name)
    print(f"Deleted {name}; `field-unit undo` brings it back.")


@points.command()
def restore(folder: options.JobFolder, name: options.PointName, new_name: _NewName = None) -> None:
    """Bring back a deleted or superseded point."""
    with Job.open(folder) as job:
        print_points([edits.restore_point(job, name, new_name)])


@points.command("next-name")
def next_name(
    folder: options.JobFolder,
    point_class: Annotated[
        PointClass, typer.Option("--class", case_sensitive=False)
    ] = PointClass.DETAIL,
    position: Annotated[
        str | None, typer.Option(metavar="LAT,LON", help="For the map sheet of a C1 to C3 point.")
    ] = None,
) -> None:
    """Suggest the next name of a class, as article 9 forms them."""
    sheet = names.map_sheet(*options.numbers(position, "LAT,LON", 2)) if position else None
    with Job.open(folder) as job:
        print(names.next_name(point_class, job.names(), sheet))


@points.command()
def evidence(
    folder: options.JobFolder, name: options.PointName, file: _File, occupation: _Occupation = None
) -> None:
    """Save an occupation's receiver bytes, for any other program to check."""
    if file.exists():
        raise InputError(f"{file} already exists; choose a new name.")
    with Job.open(folder) as job:
        _, point = job.get(name)
        kept = job.evidence(point.occupations[edits.occupation_index(point, occupation)])
    write_atomically(file, kept.raw)
    print(f"Wrote {file}; the occupation is its last {kept.outputs} epochs.")


@points.command("import")
def import_(
    folder: options.JobFolder,
    file: _File,
    z: Annotated[Surface | None, typer.Option(help="What Z holds; usually orthometric.")] = None,
    swap_yx: Annotated[
        bool, typer.Option("--swap-yx", help="The file's Y is the northing.")
    ] = False,
    encoding: Annotated[str | None, typer.Option(help="If not Unicode or Windows-1254.")] = None,
    skip_existing: Annotated[
        bool, typer.Option("--skip-existing", help="Leave out names that the job already has.")
    ] = False,
    local: _Local = False,
    as_json: options.AsJson = False,
) -> None:
    """Import a CSV, TXT or Netcad NCN file, in the job's coordinate system."""
    with Job.open(folder) as job:
        how = ReadOptions(z, swap_yx, encoding, local)
        added, in_file, warnings = import_file(job, file, how, skip_existing=skip_existing)
    warn(*warnings)
    if as_json:
        return print_json([point_document(point) for point in added])
    given = [point.imported.given for point in added if point.imported]
    orthometric = sum(each.orthometric_height is not None for each in given)
    ellipsoidal = sum(each.ellipsoidal_height is not None for each in given)
    print(
        f"Imported {len(added)} of {in_file} points: {orthometric} with an orthometric "
        f"height, {ellipsoidal} with an ellipsoidal one."
    )
    return None


@points.command()
def export(
    folder: options.JobFolder,
    file: _File,
    z: Annotated[Surface | None, typer.Option(help="What Z holds in NCN and DXF.")] = None,
    excel: Annotated[bool, typer.Option("--excel", help="CSV or TXT for Turkish Excel.")] = False,
    local: _Local = False,
    language: options.Language = "en",
    as_json: options.AsJson = False,
) -> None:
    """Export to .csv, .txt, .ncn, .dxf, .geojson or .kml, or the compliance report to .html."""
    with Job.open(folder) as job:
        result, found = export_job(
            job, file.suffix, z, for_excel=excel, local=local, language=language
        )
    if file.exists() and any(p.imported and p.imported.file == file.name for p in found):
        raise InputError(f"The job's points were imported from {file}; export to another name.")
    write_atomically(file, result.content)
    warn(*result.warnings)
    if as_json:
        print_json([point_document(point) for point in found])
    else:
        print(f"Wrote {file} with {len(found)} point{'s' * (len(found) != 1)}.")
