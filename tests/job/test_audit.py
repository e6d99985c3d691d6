import sqlite3
import zlib
from contextlib import closing
from dataclasses import replace

import pytest

from drivers.errors import InputError
from field_unit.api import audit_job, read_job
from field_unit.job import database, edits
from field_unit.job.history import Action, event
from field_unit.job.job import Job
from tests.surveying import measure
from tests.wire import gtx, outputs, stream


@pytest.fixture
def site(tmp_path):
    (tmp_path / "g.gtx").write_bytes(gtx())
    Job.create(folder := tmp_path / "site", "TM33", geoid=tmp_path / "g.gtx")
    with Job.open(folder) as job:
        measure(job, "101")
        measure(job, "102", outputs(3, quality=5), override="trees")
        edits.edit_point(job, "101", code="wall")
    assert audit_job(folder) == []
    return folder


def execute(site, statement, *values):
    with closing(sqlite3.connect(site / "job.sqlite")) as connection, connection:
        connection.execute(statement, values)


@pytest.mark.parametrize(
    ("statement", "finding"),
    [
        (
            "UPDATE revisions SET state = replace(state, '\"easting\":45', '\"easting\":46')",
            "easting",
        ),
        ("UPDATE revisions SET state = replace(state, 'float', 'fixed')", "check fix is stored"),
        ("UPDATE revisions SET state = replace(state, 'wall', 'fence')", "broken at entry 4"),
        ("UPDATE revisions SET state = replace(state, '5255', '5254')", "broken at entry 1"),
        ("UPDATE revisions SET state = '{' WHERE name = '102'", "unreadable"),
        ("UPDATE revisions SET name = '103' WHERE name = '102'", "broken at entry 3"),
        ("UPDATE history SET summary = 'measured 102' WHERE entry = 3", "broken at entry 3"),
        ("DELETE FROM revisions WHERE name = '102'", "broken at entry 3"),
        ("DELETE FROM history WHERE entry = 2", "broken at entry 3"),
        ("DELETE FROM history WHERE entry = 4", "last entries were removed"),
        ("DELETE FROM attachments", "receiver bytes are missing"),
        ("DROP TABLE head", "damaged"),
    ],
)
def test_tampering_is_found(site, statement, finding):
    execute(site, statement)
    assert finding in " ".join(audit_job(site))


def test_exchanged_receiver_bytes_are_found(site):
    digest = read_job(site)[1].occupations[0].evidence_digest
    better = zlib.compress(stream(outputs(3)))
    execute(site, "UPDATE attachments SET deflated = ? WHERE digest = ?", better, digest)
    assert "Point 102: its receiver bytes are missing or altered." in audit_job(site)


def test_a_millimetre_is_found_even_under_a_sound_chain(site):
    with Job.open(site) as job:
        point_id, point = job.get("101")
        nudged = replace(point.coordinates, northing=point.coordinates.northing + 0.001)
        job.record(
            Action.EDIT,
            event("edited", name="101", changes=[]),
            {point_id: replace(point, coordinates=nudged)},
        )
    (problem,) = audit_job(site)
    assert problem.startswith("Point 101: coordinates northing is stored as")


def test_an_exchanged_geoid_is_found(site):
    next(site.glob("geoid-*")).write_bytes(gtx(1, 1, 1, 1))
    assert "geoid grid" in " ".join(audit_job(site))


@pytest.mark.parametrize("keep", [0, 50, 5000])
def test_a_file_cut_short_is_a_finding_not_a_crash(site, keep):
    path = site / "job.sqlite"
    path.write_bytes(path.read_bytes()[:keep])
    assert "damaged" in " ".join(audit_job(site))


def test_a_newer_format_is_refused_not_misread(site):
    execute(site, f"PRAGMA user_version = {database.FORMAT + 1}")
    with pytest.raises(InputError, match="newer field-unit"):
        read_job(site)
