from datetime import UTC, datetime, timedelta

import pytest

from drivers.errors import InputError
from drivers.message import Face, Message, Remedy
from drivers.reference import BaseOrigin
from field_unit.documents.encoding import as_json, from_wire, to_wire
from field_unit.geodesy.antenna import AntennaSetup, Slant
from field_unit.job.job import Job
from field_unit.job.sessions import Sessions
from field_unit.language.speaker import Speaker
from field_unit.operations import results
from field_unit.operations.bases import GivenMark, find_mark, plan_base, typed_mark
from field_unit.operations.static import planning
from field_unit.rules.book import RuleBook
from field_unit.survey.static.form import Form
from field_unit.survey.static.timing import Timing

NOON = datetime(2026, 4, 13, 12, tzinfo=UTC)
TYPED = GivenMark(geodetic=(37.95, 32.5, 1050))


@pytest.fixture
def folder(tmp_path):
    Job.create(tmp_path / "site", "TM33")
    return tmp_path / "site"


def code_of(work):
    with pytest.raises(InputError) as caught:
        work()
    return caught.value.code


def test_a_base_has_a_mark_or_a_survey_in_and_never_both(folder):
    antenna, mark = AntennaSetup(2), typed_mark(TYPED, None)._replace(name="N1")
    plan = plan_base(antenna, " ", mark, None)
    assert (plan.origin, plan.mark, plan.name) == (BaseOrigin.TYPED, TYPED.geodetic, "N1")
    assert plan_base(antenna, "roof", None, 30).origin is BaseOrigin.SURVEY_IN
    assert code_of(lambda: plan_base(antenna, "", mark, 30)) == "position_given_twice"
    assert code_of(lambda: plan_base(antenna, "", None, None)) == "no_base_position"
    with Job.open(folder) as job:
        assert find_mark(job, GivenMark()) is None
        assert code_of(lambda: find_mark(job, TYPED._replace(point="N1"))) == "position_given_twice"


def test_a_start_is_past_only_by_the_receivers_time_and_never_if_it_repeats(folder):
    def plan(now, **timing):
        request = planning.SessionRequest(Form("P1"), Timing(NOON, **timing), RuleBook.load())
        return planning.prepare(Sessions(folder), request, by_unit=True, now=now)[0]

    later = NOON + timedelta(seconds=1)
    assert code_of(lambda: plan(later)) == "start_in_the_past"
    for session in (plan(NOON), plan(None), plan(later, minutes=30, every_day=True)):
        assert session.timing.start == NOON


def test_an_edit_changes_only_what_it_names():
    form = Form("P1", before=(1.5,), slant=Slant(0.2), on_pillar=True, notes="windy")
    assert planning.FormEdit().applied_to(form) == form
    edit = planning.FormEdit(is_vertical=True, on_pillar=False, notes="")
    assert edit.applied_to(form) == Form("P1", before=(1.5,))


def test_a_result_is_english_for_scripts_and_keeps_its_messages_for_the_page(folder):
    (folder / "processing").mkdir()
    warning, plain = Message("An override needs a reason."), folder / "processing" / "result.json"
    results.keep_result(folder, {"run": "a", "warnings": [warning]})
    assert plain.read_text() == '{"run": "a", "warnings": ["An override needs a reason."]}'
    assert results.last_result(folder)["warnings"] == [warning]
    plain.write_text('{"run": "b"}')  # as an earlier version would
    assert results.last_result(folder) == {"run": "b"}
    results.forget_result(folder)
    assert results.last_result(folder) is None


def test_a_remedy_crosses_to_another_process_with_both_wordings():
    arrived = from_wire(to_wire([Remedy(cli="Add --force.", page="Tick it."), Remedy(cli="Go.")]))
    assert as_json(arrived) == '["Add --force.", "Go."]'
    assert as_json(arrived, Speaker(face=Face.PAGE)) == '["Tick it.", ""]'
