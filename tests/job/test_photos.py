"""Notes and photographs, and what the audit makes of attachments and lines."""

import sqlite3
import zlib
from contextlib import closing
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import pytest
from PIL import Image

from drivers.reference import BaseOrigin
from field_unit.api import audit_job
from field_unit.job import edits
from field_unit.job.bases import TrueMark, move_base, used_bases
from field_unit.job.format.stored import CODES, as_text
from field_unit.job.history import Action, event
from field_unit.job.ledger import State
from field_unit.job.lines import line_state
from field_unit.job.storing import IfExists
from field_unit.operations.photos import thumbnail
from field_unit.survey.line import Line
from tests.surveying import measure
from tests.wire import gtx

HEIC = b"\0\0\0\x18ftypmif1\0\0\0\0mif1heic" + bytes(20)


def picture(kind="JPEG", size=(8, 6), **options):
    Image.new("RGB", size, "red").save(content := BytesIO(), kind, **options)
    return content.getvalue()


@pytest.fixture
def add(job, cli):
    measure(job, "1")

    def photograph(*contents):
        for at, content in enumerate(contents):
            Path(f"{at}.jpg").write_bytes(content)
        return cli("points photo site 1 --json", *(f"{at}.jpg" for at in range(len(contents))))

    return photograph


def execute(statement, *values):
    with closing(sqlite3.connect("site/job.sqlite")) as connection, connection:
        assert connection.execute(statement, values).rowcount


def test_a_photograph_is_told_by_its_content_and_comes_back_whole(add, cli):
    contents = [*map(picture, ("JPEG", "PNG", "WEBP")), HEIC]
    types = [each["media_type"] for each in add(*contents, HEIC).json["photos"]]
    assert types == ["image/jpeg", "image/png", "image/webp", "image/heic"]
    cli("points edit site 1 --name ../1")
    assert cli("points photo site ../1 --save out").code == 0
    saved = sorted(Path("out").iterdir())
    assert [file.read_bytes() for file in saved] == contents
    assert [file.suffix for file in saved] == [".jpg", ".png", ".webp", ".heic"]


def test_the_limits(job, add):
    before = job.fingerprint
    for contents, code in (
        ([picture(), b"<svg onload=alert(1)>"], "not_a_photograph"),
        ([b""], "not_a_photograph"),
        ([b"\0\0\0\x14ftypisom\0\0\0\0mp41"], "not_a_photograph"),
        ([picture().ljust(10_000_001)], "too_large"),
        ([picture() + bytes(extra) for extra in range(11)], "too_many_photographs"),
    ):
        assert (add(*contents).json["code"], job.fingerprint) == (code, before)
    assert add(picture().ljust(10_000_000)).code == 0
    assert "up to 10" in add(*(picture() + bytes(extra) for extra in range(10))).err


def test_they_outlast_every_other_change(job, add, cli):
    add(picture())
    cli("points edit site 1 --note", "kapak\n kırık")
    photos = job.get("1")[1].photos
    Path("g.gtx").write_bytes(gtx())
    measure(job, "1", if_exists=IfExists.AVERAGE)
    move_base(
        job, 1, TrueMark(used_bases(job)[0].mark.raised(0.3), BaseOrigin.TYPED), 0, apply=True
    )
    for command in (
        "job set site --geoid g.gtx",
        "points edit site 1 --antenna-height 2.01 --occupation 1",
        "rejudge site --apply",
        "points photo site 1 --remove 1",
        "undo site",
    ):
        assert cli(command).code == 0
    assert (job.get("1")[1].photos, job.get("1")[1].note) == (photos, "kapak kırık")
    assert "Note: kapak kırık\nPhotograph 1: image/jpeg" in cli("points show site 1").out
    assert "no such photograph" in cli("points photo site 1 --remove 2").err
    assert audit_job("site") == []


@pytest.mark.parametrize("is_missing", [True, False])
def test_a_photograph_of_any_time_is_audited(add, cli, is_missing):
    digest = add(picture()).json["photos"][0]["digest"]
    cli("points photo site 1 --remove 1")
    if is_missing:
        execute("DELETE FROM attachments WHERE digest = ?", digest)
    else:
        execute("UPDATE attachments SET deflated = ? WHERE digest = ?", zlib.compress(HEIC), digest)
    assert audit_job("site") == ["Point 1: a photograph is missing or altered."]


def test_a_library_of_codes_is_audited(job):
    with job.writing():
        digest = job.ledger.attach(as_text(CODES.write(job.codes)).encode())
        edits.change_settings(job, replace(job.settings, codes=digest))
    assert audit_job("site") == []
    execute("DELETE FROM attachments")
    assert audit_job("site") == ["The job's library of codes is missing or altered."]


def test_every_state_of_a_line_or_a_label_is_audited(job):
    measure(job, "1")
    states = [
        line_state(2, Line("wall", "", points=(1, 7))),
        line_state(2, Line("wall", "", points=(1,))),
        State(3, "label", None, {"text": "Çarşı"}),
    ]
    for state in states:
        job.record(Action.EDIT, event("deleted", name="wall"), {}, others=[state])
    line, label = audit_job("site")
    assert line == "Line wall holds a point that the job does not have."
    assert "record 3 is unreadable" in label


def test_a_thumbnail_is_small_and_upright():
    (exif := Image.Exif())[0x0112] = 6  # the phone was held upright
    assert Image.open(BytesIO(thumbnail(picture(size=(1600, 1200), exif=exif)))).size == (360, 480)
    assert [thumbnail(HEIC), thumbnail(picture()[:200])] == [None, None]
