"""`field-unit points photo`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.jobs.point_views import print_photos
from field_unit.cli.terminal.output import print_json, show
from field_unit.documents.points import point_document
from field_unit.files.atomic import write_atomically
from field_unit.job.job import Job
from field_unit.job.photos import read_photo, remove_photo
from field_unit.operations.photos import add_photo_files
from field_unit.survey.photos import SUFFIXES


def photo(
    folder: options.JobFolder,
    name: options.PointName,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE", help="Photographs to add: JPEG, PNG, WebP or HEIC."),
    ] = None,
    save: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write its photographs into this folder.")
    ] = None,
    remove: Annotated[
        int | None, typer.Option(metavar="N", help="Remove the photograph with this number.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Add photographs to a point, list them, save them or remove one."""
    if bool(files) + (save is not None) + (remove is not None) > 1:
        raise InputError(
            Message("Photographs are added, saved or removed one step at a time."),
            remedy=Remedy(cli="Give files, or --save, or --remove."),
            code="conflicting_options",
        )
    with Job.open(folder) as job:
        if files:
            add_photo_files(job, name, files)
        elif remove is not None:
            remove_photo(job, name, remove)
        written = _save(job, name, save) if save else []
        _, point = job.get(name)
    if as_json:
        print_json(point_document(point))
    elif written:
        show(*(Message("Wrote {file}.", file=file) for file in written))
    elif point.photos:
        print_photos(point)
    else:
        show(Message("{name} has no photographs.", name=point.name))


def _save(job: Job, name: str, folder: Path) -> list[Path]:
    """Each is named by its digest too, so that it never takes the place of another."""
    _, point = job.get(name)
    stem = "".join(letter if letter.isalnum() else "_" for letter in point.name)[:40]
    written = []
    for number, each in enumerate(point.photos, start=1):
        folder.mkdir(parents=True, exist_ok=True)
        file = folder / f"{stem}-{number}-{each.digest[:8]}{SUFFIXES.get(each.media_type, '')}"
        write_atomically(file, read_photo(job, name, each.digest)[1])
        written.append(file)
    return written
