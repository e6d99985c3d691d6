"""A session's record (Ek-5), as one A4 page in Turkish and English."""

from pathlib import Path

from drivers.message import Message
from field_unit.job.title import job_name
from field_unit.language.speaker import Speaker
from field_unit.reports.pages import render
from field_unit.survey.static.session import Assessment


def session_record(job: Path, judged: Assessment, files: list[Path]) -> bytes:
    position, height = judged.logged.position, judged.session.antenna_height
    return render(
        "record.html",
        project=job_name(job),
        judged=judged,
        session=judged.session,
        form=judged.session.form,
        logged=judged.logged,
        mark=position and position.to_geodetic().raised(-(height or 0)),
        files=[path.name for path in files],
        changes=Message("{changes:; }", changes=judged.session.changes),
        in_turkish=Speaker("tr").say,
    )
