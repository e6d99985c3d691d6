"""Any file that is read, from its bytes to its points: all of them, or an error that says where."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents, ReadOptions
from field_unit.exchange.formats import opened
from field_unit.exchange.placing import Placed, place
from field_unit.exchange.table import RowError
from field_unit.geodesy.job_crs import JobCrs
from field_unit.survey.calibration import Calibration
from field_unit.survey.point import Point


class ReadFile(NamedTuple):
    """A file's name, the name of its format, and what it holds."""

    name: str
    format: str
    contents: Contents

    def placed(
        self, crs: JobCrs, options: ReadOptions, calibration: Calibration | None = None
    ) -> Placed:
        with _naming(self.name):
            if self.contents.refusal:
                raise self.contents.refusal
            return place(self.contents, self.name, crs, options, calibration)


class PointFile(NamedTuple):
    """The points that were read from a file, with its name and any warnings."""

    name: str
    points: list[Point]
    warnings: list[Message]


def read_file(path: Path, options: ReadOptions) -> ReadFile:
    name = path.name.encode(errors="replace").decode()
    with _naming(name), ExitStack() as stack:
        plain = path
        try:
            kind, plain = stack.enter_context(opened(path))
            contents = kind.read(plain, options)
        except InputError as error:
            if error.code != "cannot_read":  # where the whole path is the point
                _rename(error, plain, name)
            raise
        if contents.refusal:
            _rename(contents.refusal, plain, name)
    is_empty = not (contents.points or contents.lines or contents.texts or contents.other_layers)
    if is_empty and not contents.refusal:
        raise _empty(name, contents)
    return ReadFile(name, kind.name, contents)


def read_points(path: Path, crs: JobCrs, options: ReadOptions | None = None) -> PointFile:
    """Only its named points. It knows no job, so local ones stay as given."""
    file = read_file(path, options := options or ReadOptions())
    incoming, warnings, _ = file.placed(crs, options)
    named = [point for point in incoming.points if point.name]
    if not named:
        raise InputError(
            Message("{file} has no points with names.", file=file.name),
            remedy=Remedy("Add a column headed Nokta No or Name."),
            code="no_name_column",
        )
    return PointFile(file.name, named, warnings)


def _rename(error: InputError, path: Path, name: str) -> None:
    """The user knows neither an unpacked copy, nor the folder that an upload was put in."""
    values = error.message.values.items()
    error.message.values = {key: name if value == str(path) else value for key, value in values}
    error.args = (str(error.message),)


def _empty(name: str, contents: Contents) -> InputError:
    if contents.is_list:
        cause = Message("{file} holds no points.", file=name)
        remedy = Remedy("Each row needs a name, Y, X and perhaps Z.")
    else:
        said = Message("{file} holds no points, lines or texts.", file=name)
        cause = Message("{parts: }", parts=[said, *(each.cause for each in contents.warnings)])
        remedy = Remedy("Check that it is the right file.")
    return InputError(cause, remedy=remedy, code="no_points")


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except RowError as error:
        message = Message(
            "{file}, line {line}: {reason} Nothing was imported.",
            file=name,
            line=error.line,
            reason=error.message.cause,
        )
        raise InputError(message, remedy=error.message.remedy, code=error.code) from error
