"""The option that asks for a report, which `adjust`, `baseline` and `qc` share."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy

ReportFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Also write a report, as an HTML page.")
]


def require_html_name(report: Path | None) -> None:
    """A report overwrites its file, so a slip must not name one of the inputs."""
    if report and report.suffix.lower() not in (".html", ".htm"):
        raise InputError(
            Message("The report is a web page."),
            remedy=Remedy("Give it a name that ends in .html."),
            code="wrong_file_type",
        )
