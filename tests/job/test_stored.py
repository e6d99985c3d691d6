"""The stored format stands apart from the code's names."""

import json
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from enum import StrEnum

import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.reference import BaseOrigin
from field_unit.api import audit_job, read_job
from field_unit.job import edits
from field_unit.job.bases import TrueMark, move_base, used_bases
from field_unit.job.database import DamagedJobError
from field_unit.job.format.patches import difference, patched
from field_unit.job.format.shapes import TEXT, Key, MisshapenError, choice, record
from field_unit.job.format.stored import LINE, POINT
from field_unit.job.history import Action, event
from field_unit.job.lines import line_state
from field_unit.job.undo import redo, undo
from field_unit.survey.line import Line
from tests.surveying import measure


@dataclass(frozen=True)
class Renamed:
    use: str = "active"


def test_a_renamed_field_stops_the_program_until_it_is_mapped():
    with pytest.raises(TypeError, match=r"differ in \['standing', 'use'\]"):
        record(Renamed, standing=Key("standing", TEXT))
    shape = record(Renamed, use=Key("standing", TEXT))
    assert shape.read({"standing": "deleted"}) == Renamed("deleted")
    assert shape.write(Renamed("deleted")) == {"standing": "deleted"}


def test_so_does_a_respelt_value():
    with pytest.raises(TypeError, match="removed"):
        choice(StrEnum("Standing", ["active", "removed"]), "active", "deleted")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda state: state.update(colour="red"), "unknown key 'colour'"),
        (lambda state: state.pop("standing"), "lacks the key 'standing'"),
        (lambda state: state.update(standing="gone"), "unexpected 'gone'"),
        (lambda state: state["coordinates"].update(easting="1"), "unexpected '1'"),
        (lambda state: state["occupations"][0]["reduction"]["checks"][1].update(x=1), "key 'x'"),
        (lambda state: state["occupations"][0]["reduction"]["mark"].pop(), "unexpected"),
        (
            lambda state: state["occupations"][0]["setup"]["antenna"].update(measured_height=50),
            "implausible",
        ),
        (lambda state: state.update(format=99), "its format is 99"),
        (lambda state: state.update(format=1, occupations=None), "not as its format"),
    ],
)
def test_nothing_is_dropped_or_filled_in(job, change, reason):
    state = POINT.write(point := measure(job).point)
    assert POINT.read(json.loads(json.dumps(state))) == point
    change(state)
    with pytest.raises(MisshapenError, match=reason):
        POINT.read(state)


def test_an_unknown_key_in_a_job_is_named(job):
    measure(job)
    with closing(sqlite3.connect(job.folder / "job.sqlite")) as connection, connection:
        connection.execute("UPDATE revisions SET state = replace(state, 'standing', 'use')")
    with pytest.raises(
        DamagedJobError, match="record 101 is unreadable: it has the unknown key 'use'"
    ):
        read_job(job.folder)


def test_a_subject_of_another_kind_may_share_a_points_name(job):
    point = measure(job, "K1").point
    with job.writing():
        state = line_state(job.ledger.next_subject(), Line("K1", "", points=(1,)))
        job.ledger.append(Action.SESSION, event("measured", name="K1"), [state])
        assert job.ledger.current_named(LINE, "K1") == state
    assert (job.points(), job.get("K1")[1], audit_job(job.folder)) == ([point], point, [])


_JSON = st.recursive(
    st.none() | st.booleans() | st.integers(0, 2) | st.sampled_from([0.0, 1.5, "", "a"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from("abc"), inner),
    max_leaves=12,
)


@given(_JSON, _JSON)
def test_a_patch_gives_the_new_value(old, new):
    patch = json.loads(json.dumps(difference(old, new)))
    assert patched(json.loads(json.dumps(old)), patch) == new


def test_a_rebasing_stores_only_what_changed_and_so_does_its_undo(job):
    def stored_bytes():
        with job.reading():
            return sum(len(text) for _, text in job.ledger.texts())

    for name in range(10):
        measure(job, str(name))
    before, size = job.points(), stored_bytes()
    mark = TrueMark(used_bases(job)[0].mark.raised(0.3), BaseOrigin.TYPED)
    moved = [after for _, after in move_base(job, 1, mark, 0.0, apply=True).points]
    assert stored_bytes() - size < size / 4
    assert job.points() == moved != before

    size = stored_bytes()
    undo(job)
    assert (job.points(), stored_bytes() - size < 500) == (before, True)
    redo(job)
    edits.edit_point(job, "3", code="wall")
    assert [p.coordinates for p in job.points()] == [p.coordinates for p in moved]
    assert audit_job(job.folder) == []


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE revisions SET kind = 'line' WHERE entry = 3",
        "UPDATE revisions SET basis = NULL WHERE entry = 3",
        "UPDATE history SET details = replace(details, 'wall', 'door')",
    ],
)
def test_what_format_2_added_is_under_the_chain(job, statement):
    measure(job)
    edits.edit_point(job, "101", code="wall")
    with closing(sqlite3.connect(job.folder / "job.sqlite")) as connection, connection:
        assert connection.execute(statement).rowcount
    assert "broken at entry 3" in audit_job(job.folder)[0]
