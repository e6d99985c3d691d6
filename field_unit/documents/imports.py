"""An import and its preview, as the page is told of them."""

from typing_extensions import TypedDict

from drivers.errors import InputError
from drivers.message import Message
from field_unit.documents.map import SketchDocument
from field_unit.documents.points import PointDocument
from field_unit.exchange.columns import Column
from field_unit.exchange.contents import Sample
from field_unit.exchange.systems import OtherSystemError


class ImportDocument(TypedDict):
    """How many of the file's points were added, or would be, and the first few of them.

    `known` counts what was left out because the job has exactly that.
    """

    added: int
    in_file: int
    first: list[PointDocument]
    warnings: list[Message]
    lines: int
    labels: int
    known: int
    is_z_assumed: bool


class LayerDocument(TypedDict):
    """A layer of a drawing, or a sheet of a workbook, and how much is on it.

    One that is hidden is taken only if it is chosen.
    """

    name: str
    points: int
    lines: int
    texts: int
    is_hidden: bool


class ColumnDocument(TypedDict):
    """A column of a table: its heading, its first cells, and what it was read as."""

    heading: str
    cells: list[str]
    holds: Column | None


class ImportProblem(TypedDict):
    """Why a file is refused. `crs` is the system that it names, if it can be converted from."""

    error: Message
    code: str
    crs: str | None


class PreviewDocument(TypedDict):
    """What a file would add and how that looks, or else its problem. Nothing was stored."""

    format: str | None
    layers: list[LayerDocument]
    columns: list[ColumnDocument]
    problem: ImportProblem | None
    found: ImportDocument | None
    sketch: SketchDocument | None


def column_documents(sample: Sample | None) -> list[ColumnDocument]:
    if sample is None:
        return []
    return [
        {"heading": heading, "cells": cells, "holds": holds}
        for heading, holds, *cells in zip(
            sample.headings, sample.columns, *sample.rows, strict=True
        )
    ]


def problem_document(error: InputError) -> ImportProblem:
    crs = error.offered if isinstance(error, OtherSystemError) else None
    return {"error": error.message, "code": error.code, "crs": crs}
