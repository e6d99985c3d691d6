from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivers.errors import InputError
from field_unit.job import edits
from field_unit.job.audit import audit
from field_unit.job.job import Job
from field_unit.job.settings import keep_geoid
from field_unit.job.storing import IfExists
from field_unit.job.undo import redo, undo
from tests.surveying import measure
from tests.wire import gtx, outputs


def use_geoid(job, content):
    (grid := job.folder.parent / "tg20.gtx").write_bytes(content)
    edits.change_settings(job, replace(job.settings, geoid=keep_geoid(grid, job.folder)))
    grid.unlink()


def test_a_corrected_pole_height_moves_only_the_height(job):
    before = measure(job).point.coordinates
    after = edits.edit_point(job, "101", antenna_height=1.8).coordinates
    assert after.ellipsoidal_height - before.ellipsoidal_height == pytest.approx(0.2)
    assert after.grid == pytest.approx(before.grid, abs=1e-6)
    assert job.history()[-1].summary == "edited 101: antenna height 2.000 to 1.800 m"
    assert audit(job).problems == []


def test_a_corrected_pole_height_can_change_a_traverse_verdict(job):
    measure(job, "P1", rule="traverse-rtk")
    measure(job, "P1", outputs(10, start=4000), "traverse-rtk")
    with pytest.raises(InputError, match="--occupation"):
        edits.edit_point(job, "P1", antenna_height=1.8)
    assert edits.edit_point(job, "P1", antenna_height=1.8, occupation=2).verdict == "non-compliant"


def test_a_rename_never_takes_another_points_name(job):
    measure(job, "101")
    measure(job, "102")
    with pytest.raises(InputError, match="already has"):
        edits.edit_point(job, "101", new_name="102", code="changed")
    assert [(point.name, point.code) for point in job.points()] == [("101", ""), ("102", "")]


def test_a_deleted_point_can_come_back_beside_its_successor(job):
    measure(job)
    edits.delete_point(job, "101")
    measure(job)
    edits.restore_point(job, "101", "101-old")
    assert job.names() == {"101", "101-old"}


def test_a_geoid_gives_every_point_its_height_and_stays_with_the_job(job):
    measure(job)
    use_geoid(job, gtx())
    assert job.points()[0].coordinates.orthometric_height == pytest.approx(1014)
    assert measure(job, "102").point.coordinates.orthometric_height == pytest.approx(1014)
    assert audit(job).problems == []


def test_a_geoid_that_misses_a_point_changes_nothing(job):
    measure(job)
    with pytest.raises(InputError, match="outside the geoid grid"):
        use_geoid(job, gtx(*[-88.8888] * 4))
    assert job.settings.geoid is None


def test_there_is_an_end_to_undoing_and_redoing(job):
    for step in (undo, redo):
        with pytest.raises(InputError, match="nothing to"):
            step(job)


CHANGES = [
    lambda job: measure(job, "101", if_exists=IfExists.SUPERSEDE),
    lambda job: measure(job, "101", if_exists=IfExists.AVERAGE),
    lambda job: measure(job, "102", if_exists=IfExists.RENAME),
    lambda job: edits.edit_point(job, "101", antenna_height=1.5, occupation=1, code="x"),
    lambda job: edits.edit_point(job, "101", new_name="102"),
    lambda job: edits.delete_point(job, "101"),
    lambda job: edits.restore_point(job, "101"),
    lambda job: use_geoid(job, gtx()),
]


@settings(max_examples=25)
@given(st.lists(st.sampled_from(CHANGES), max_size=8))
def test_any_changes_undo_and_redo_exactly(tmp_path_factory, changes):
    Job.create(folder := tmp_path_factory.mktemp("undo") / "site", "TM33")
    with Job.open(folder) as job:
        states = [(job.points(), job.settings)]
        for change in changes:
            try:
                change(job)
            except InputError:
                assert (job.points(), job.settings) == states[-1]
            if len(job.history()) > len(states):
                states.append((job.points(), job.settings))
        for step, expected in ((undo, states[-2::-1]), (redo, states[1:])):
            for state in expected:
                step(job)
                assert (job.points(), job.settings) == state
            assert audit(job).problems == []
        assert len(job.history()) == 1 + 3 * (len(states) - 1)
