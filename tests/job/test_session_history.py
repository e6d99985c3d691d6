"""A static session's end and its edits are in the hash chain."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from field_unit.api import audit_job
from field_unit.job.audit import audit
from field_unit.job.sessions import Sessions
from field_unit.rules.book import RuleBook
from field_unit.rules.checks import Check, Comparison
from tests.surveying import measure

FOLDER = Path("site/sessions/0001")
SCENARIO = "speed = 50\nstart = 2026-03-14T12:00:00Z\n[[steps]]\nmark = [37.95, 32.5, 1050.0]\n"
START = "static start site N1 --receiver sim:sim.toml --minutes 0.6 --before 1.5 --json"


@pytest.fixture
def logged(job, cli):
    """Half a minute on N1, which a book of its own finds enough."""
    Path("sim.toml").write_text(SCENARIO)
    brief = RuleBook.load().text.replace("dual = 10, single = 10", "dual = 0.3, single = 0.3")
    Path("brief.toml").write_text(brief)
    assert cli(f"{START} --rule traverse-static --rule-book brief.toml").json["compliant"]
    assert audit_job("site") == []


def session(cli):
    return cli("static list site --json").json[0]


def rewrite(change):
    record = json.loads((FOLDER / "session.json").read_text())
    change(record)
    (FOLDER / "session.json").write_text(json.dumps(record))


def test_its_end_and_its_edit_are_entries_and_only_the_edit_can_be_undone(logged, job, cli):
    assert cli("static edit site --before 1.6").code == 0
    assert [(entry.action, entry.summary) for entry in job.history()[1:]] == [
        ("session", "session 1 on N1 ended: its time was up"),
        ("session", "counted the raw data of session 1"),
        ("session_edit", "edited session 1: height before: 1.5 → 1.6"),
    ]
    assert session(cli)["changes"] == ["before: 1.5 → 1.6"]
    assert cli("undo site").code == 0
    assert (session(cli)["antenna_height"], audit_job("site")) == (1.5, [])
    assert "1.5000" in Path(session(cli)["files"]["observation"]).read_text()[:2000]
    assert "nothing to undo" in cli("undo site").err


def test_a_removed_folder_fails_the_audit_and_its_number_is_not_used_again(logged, cli):
    shutil.rmtree(FOLDER)
    assert audit_job("site") == ["Session 1 is in the history, but its folder is gone."]
    assert cli(START).json["session"] == 2


def test_an_edited_record_fails_the_audit_and_changes_nothing(logged, cli):
    original = (FOLDER / "session.json").read_bytes()
    for change in (lambda r: r["form"].update(before=[1.7]), lambda r: r.update(ending=None)):
        rewrite(change)
        assert audit_job("site") == ["Session 1: its record is not as the history has it."]
        assert (session(cli)["antenna_height"], session(cli)["state"]) == (1.5, "ended")
        (FOLDER / "session.json").write_bytes(original)
    rewrite(lambda record: record.update(operator="someone"))
    assert "unknown key 'operator'" in audit_job("site")[0]


def test_a_power_cut_between_the_chain_and_the_record_loses_nothing(logged, cli):
    before = (FOLDER / "session.json").read_bytes()
    cli("static edit site --before 1.6")
    (FOLDER / "session.json").write_bytes(before)
    assert session(cli)["antenna_height"] == 1.6
    assert "out of date" in audit_job("site")[0]
    assert (cli("static pack site").code, audit_job("site")) == (0, [])


def test_a_session_ends_though_the_job_is_locked_and_is_taken_in_later(job, cli, monkeypatch):
    monkeypatch.setattr("field_unit.job.database._BUSY_SECONDS", 0)
    Path("sim.toml").write_text(SCENARIO)
    with closing(sqlite3.connect("site/job.sqlite")) as other:
        other.execute("BEGIN IMMEDIATE")
        assert "locked" in cli(START).err
    assert Sessions(job.folder).get(1).ending == "its time was up"
    assert cli("static pack site").code == 0
    assert job.history()[1].summary == "took session 1 into the history, as it stood"


def test_an_undo_steps_over_a_sessions_end(job, cli):
    measure(job)
    Path("sim.toml").write_text(SCENARIO)
    cli(START)
    assert "measured 101" in cli("undo site").out
    assert (session(cli)["state"], audit_job("site")) == ("ended", [])


def test_another_book_judges_it_again_and_its_files_follow(logged, cli):
    Path("usual.toml").write_text(RuleBook.load().text)
    (change,) = cli("rejudge site --rule-book usual.toml --apply --json").json["sessions"]
    assert (change["before"]["verdict"], change["after"]["verdict"]) == (
        "compliant",
        "non-compliant",
    )
    now = session(cli)
    assert (now["compliant"], now["rule_book"]["built_in"], audit_job("site")) == (False, True, [])
    assert "UYGUN DEĞİL" in Path(now["files"]["record"]).read_text()
    cli("undo site")
    assert (session(cli)["compliant"], audit_job("site")) == (True, [])
    assert "UYGUN DEĞİL" not in Path(now["files"]["record"]).read_text()


def test_a_later_way_of_counting_revises_it(logged, cli, monkeypatch):
    monkeypatch.setattr("field_unit.survey.static.tally._GAP_SECONDS", 0.5)
    assert "gaps is stored as" in " ".join(audit_job("site"))
    for module in ("auditing.sessions", "raw_data"):
        monkeypatch.setattr(f"field_unit.job.{module}.REVISION", "later")
    found = cli("audit site --json").json
    assert (found["ok"], [each["session"] for each in found["revised_sessions"]]) == (True, [1])
    cli("rejudge site --apply")
    found = cli("audit site --json").json
    assert (found["ok"], found["revised_sessions"]) == (True, [])


def test_a_later_check_revises_its_verdict(logged, cli, monkeypatch):
    still = Check("movement", None, Comparison.AT_MOST, 15, 99)
    monkeypatch.setattr("field_unit.survey.static.session.movement_check", lambda *_: [still])
    for module in ("auditing.sessions", "raw_data"):
        monkeypatch.setattr(f"field_unit.job.{module}.REVISION", "later")
    (revised,) = cli("audit site --json").json["revised_sessions"]
    assert revised["differences"][0] == "the verdict: compliant → non-compliant"
    assert "Verdicts that change: 1" in cli("rejudge site --apply").out
    assert cli("audit site --json").json["revised_sessions"] == []


def test_a_lost_record_is_written_again_from_the_history(logged, cli):
    (FOLDER / "session.json").unlink()
    assert "record of session 1 is unreadable" in audit_job("site")[0]
    assert session(cli)["antenna_height"] == 1.5
    assert (cli("static pack site").code, audit_job("site")) == (0, [])


def test_an_audit_beside_an_edit_does_not_fail(logged, job, cli):
    with job.reading():
        assert job.fingerprint  # its view of the history is now fixed
        assert cli("static edit site --before 1.6").code == 0
        assert audit(job).problems == []
