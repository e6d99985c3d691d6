"""An audit tells a later fix from forgery, and `rejudge` takes a fix or a book into the job."""

import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import pytest

from drivers.decoding.decoder import decode
from drivers.errors import InputError
from field_unit.geodesy.geoid import Geoid
from field_unit.job import edits, tools
from field_unit.job.audit import audit
from field_unit.job.rejudging import whole_job
from field_unit.rules.book import SHIPPED, RuleBook
from field_unit.survey import occupation
from field_unit.survey.hidden import Side, Taping, TapingMethod
from field_unit.survey.lineage import followed
from field_unit.survey.revision import REVISION, judging_sources
from tests.surveying import BOOK, measure
from tests.wire import KONYA, gtx, moved, outputs


@pytest.fixture
def earlier(monkeypatch):
    """Measuring as a revision did that changed each epoch so, or lacked a check."""

    @contextmanager
    def revision(name="0.1.9+abc", change=lambda epoch: epoch, without=None):
        def limits(rule, real=occupation.occupation_limits):
            return {id: check for id, check in real(rule).items() if id != without}

        with monkeypatch.context() as patch:
            patch.setattr("field_unit.job.storing.REVISION", name)
            patch.setattr("field_unit.job.ledger.REVISION", name)
            patch.setattr(occupation, "decode", lambda chunks: map(change, decode(chunks)))
            patch.setattr(occupation, "occupation_limits", limits)
            patch.setattr(occupation, "_limits_for", occupation._limits_for.__wrapped__)
            yield

    return revision


def too_high(epoch):
    height = epoch.position.ellipsoidal_height + 0.25
    return replace(epoch, position=epoch.position._replace(ellipsoidal_height=height))


def book_file(*replacements, name="mine.toml"):
    text = BOOK.text.replace('edition = "2018"', 'edition = "2025"')
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    Path(name).write_text(text)
    return name


def verdicts(cli):
    return {point["name"]: point["verdict"] for point in cli("points list site --json").json}


def test_a_point_is_still_only_revised_in_the_job_that_it_is_moved_to(job, cli, earlier):
    with earlier(change=too_high):
        before = measure(job, "101").point
    cli("job new other --crs TM33")
    (after,) = cli("points move site other 101 --json").json
    assert after["ellipsoidal_height"] == before.coordinates.ellipsoidal_height
    found = cli("audit other --json").json
    assert (found["problems"], [each["name"] for each in found["revised"]]) == ([], ["101"])


def test_a_decoder_fix_revises_a_point_and_what_was_taped_from_it(job, cli, earlier):
    with earlier(change=too_high):
        measure(job, "101")
    measure(job, "102", outputs(3, place=moved(KONYA, east=20)))
    tools.add_hidden(job, "H", "", ["101", "102"], Taping(TapingMethod.OFFSET, 5, 2, Side.LEFT, 0))
    found = cli("audit site --json")
    assert (found.code, found.json["ok"], found.json["problems"]) == (0, True, [])
    point, hidden = found.json["revised"]
    assert (point["name"], point["judged_by"], hidden["name"]) == ("101", ["0.1.9+abc"], "H")
    assert point["shift"] == pytest.approx({"easting": 0, "northing": 0, "height": -0.25}, abs=1e-6)
    assert (
        "101 is REVISED:\n  it moves by Y +0.0000, X +0.0000, height -0.2500"
        in cli("audit site").out
    )
    cli("points export site report.html")
    assert (
        Path("report.html").read_text().count(">REVISED<") == 4
    )  # each in the list and its section

    before = job.points()
    assert [each["name"] for each in cli("rejudge site --json").json["points"]] == ["101", "H"]
    assert job.points() == before
    assert cli("rejudge site --apply --json").json["applied"]
    assert job.get("101")[1].occupations[0].revision == REVISION
    assert job.get("101")[1].coordinates.height_above(before[0].coordinates) == pytest.approx(-0.25)
    assert cli("audit site --json").json["revised"] == []
    cli("undo site")
    assert job.points() == before


def test_a_hidden_point_that_follows_by_under_the_tolerance_is_not_revised(job, cli, earlier):
    def too_high_and_a_micron_north(epoch):
        at = too_high(epoch).position
        return replace(epoch, position=at._replace(latitude=at.latitude + 1e-11))

    with earlier(change=too_high_and_a_micron_north):
        measure(job, "101")
    measure(job, "102", outputs(3, place=moved(KONYA, east=20)))
    tools.add_hidden(job, "H", "", ["101", "102"], Taping(TapingMethod.OFFSET, 5, 2, Side.LEFT))
    assert [each["name"] for each in cli("audit site --json").json["revised"]] == ["101"]


def test_a_hidden_point_of_another_processor_is_revised_with_its_parent(job, earlier, monkeypatch):
    def with_other_last_bits(*arguments, real=followed):
        point = real(*arguments)
        at = point.coordinates
        return replace(point, coordinates=replace(at, easting=at.easting + 1e-9))

    with earlier(change=too_high):
        measure(job, "101")
    measure(job, "102", outputs(3, place=moved(KONYA, east=20)))
    tools.add_hidden(job, "H", "", ["101", "102"], Taping(TapingMethod.OFFSET, 5, 2, Side.LEFT, 0))
    monkeypatch.setattr("field_unit.job.job.followed", with_other_last_bits)
    found = audit(job)
    assert (found.problems, [each.before.name for each in found.revised]) == ([], ["101", "H"])


def test_a_new_check_revises_a_verdict(job, cli, earlier):
    with earlier(without="correction_age"):
        assert measure(job, "101", outputs(3, age=40)).stored
    (point,) = cli("audit site --json").json["revised"]
    assert (point["verdict_before"], point["verdict_after"]) == ("compliant", "non-compliant")
    assert (
        "new check Correction age: fail (40.0 s, needs ≤ 10 s, house limit)" in point["differences"]
    )


def test_a_new_check_that_every_point_passes_takes_one_line(job, cli, earlier):
    with earlier(without="correction_age"):
        for name in "123":
            measure(job, name)
    assert len(cli("audit site --json").json["revised"]) == 3
    said = cli("audit site").out
    assert "3 points are revised in details" in said
    assert "1: new check Correction age: pass" in said
    assert "REVISED" not in said


@pytest.mark.parametrize(
    "spoil", [lambda _: [], lambda e: [replace(each, position=None) for each in e]]
)
def test_bytes_that_no_longer_give_a_position_no_longer_pass(job, cli, earlier, monkeypatch, spoil):
    with earlier():
        before = measure(job).point
    monkeypatch.setattr(occupation, "decode", lambda chunks: spoil(decode(chunks)))
    assert cli("audit site --json").json["revised"][0]["verdict_after"] == "non-compliant"
    cli("rejudge site --apply")
    assert (job.points()[0].coordinates, verdicts(cli)) == (
        before.coordinates,
        {"101": "non-compliant"},
    )
    assert audit(job).passed


def test_the_same_difference_under_this_revision_is_an_alteration(job, earlier):
    with earlier(REVISION, too_high):
        measure(job)
    found = audit(job)
    assert "coordinates ellipsoidal_height is stored as" in str(found.problems[0])
    assert found.revised == []


def test_a_fix_to_the_geoid_revises_the_orthometric_heights(job, cli, earlier, monkeypatch):
    Path("g.gtx").write_bytes(gtx())
    with earlier(), monkeypatch.context() as patch:
        patch.setattr(
            Geoid, "undulation", lambda *given, real=Geoid.undulation: real(*given) + 0.02
        )
        cli("job set site --geoid g.gtx")
        measure(job)
    found = cli("audit site --json").json
    assert found["ok"]
    assert found["revised"][0]["differences"] == ["its orthometric height changes by +0.0200"]
    assert "Points that move: 1" in cli("rejudge site --apply").out


def test_a_new_pole_height_says_what_else_it_changes(job, cli, earlier):
    with earlier(change=too_high):
        measure(job)
    assert "height -0.2500" in cli("points edit site 101 --antenna-height 1.9").err
    assert f"judged again by revision {REVISION}" in job.history()[-1].summary
    assert cli("points edit site 101 --antenna-height 1.8").err == ""


def test_a_deleted_traverse_point_is_held_to_the_new_agreement(job, cli):
    measure(job, "P1", rule="traverse-rtk")
    measure(job, "P1", outputs(10, start=4000, place=moved(KONYA, east=0.03)), "traverse-rtk")
    edits.delete_point(job, "P1")
    cli("rejudge site --apply --rule-book", book_file(("difference = 0.07", "difference = 0.02")))
    assert (job.point(1).verdict, audit(job).passed) == ("non-compliant", True)


def test_an_old_revision_excuses_nothing_under_a_broken_chain(job, cli, earlier):
    with earlier():
        measure(job, "101", outputs(3, quality=5), override="trees")
    with closing(sqlite3.connect("site/job.sqlite")) as connection, connection:
        connection.execute("UPDATE revisions SET state = replace(state, 'float', 'fixed')")
    found = cli("audit site --json")
    assert (found.code, found.json["revised"]) == (1, [])
    refusal = cli("rejudge site --apply")
    assert (refusal.code, "history is broken" in refusal.err) == (3, True)


def test_another_book_is_previewed_applied_and_undone(job, cli):
    measure(job, "fine")
    measure(job, "rough", outputs(3, sigma=(0.04, 0.04, 0.05)))
    measure(job, "late", outputs(3, age=12), override="weak radio")
    measure(job, "gone", outputs(3, sigma=(0.04, 0.04, 0.05)))
    edits.delete_point(job, "gone")
    book = book_file(("horizontal = 0.07", "horizontal = 0.05"), ("age = 10", "age = 15"))
    before, entries = verdicts(cli), len(job.history())

    found = cli("rejudge site --json --rule-book", book).json
    passes = {
        p["name"]: (p["before"]["compliant"], p["after"]["compliant"]) for p in found["points"]
    }
    assert passes == {"fine": (True, True), "rough": (True, False), "late": (False, True)}
    assert (found["applied"], verdicts(cli), len(job.history())) == (False, before, entries)

    assert "Verdicts that change: 2" in cli("rejudge site --apply --rule-book", book).out
    Path(book).unlink()
    assert verdicts(cli) == {"fine": "compliant", "rough": "non-compliant", "late": "compliant"}
    assert job.history()[-1].summary.startswith("judged again under BÖHHBÜY 2025 (user's book ")
    assert audit(job).passed
    assert cli("rejudge site --apply --json").json["points"] == []  # a user's book is kept
    assert len(job.history()) == entries + 1

    assert edits.restore_point(job, "gone").verdict == "non-compliant"
    cli("undo site"), cli("undo site")
    assert (verdicts(cli), audit(job).passed) == (before, True)
    assert job.get("late")[1].occupations[0].override == "weak radio"


def test_a_book_that_asks_for_more_epochs_is_not_met_by_fewer(job, cli):
    before = measure(job).point
    cli("rejudge site --apply --rule-book", book_file(("min_epochs = 3", "min_epochs = 5")))
    (epochs,) = (check for check in job.points()[0].checks if not check.passed)
    assert (epochs.id, epochs.measured, epochs.limit) == ("epochs", 3, 5)
    Path("built-in.toml").write_text(BOOK.text)
    cli("rejudge site --apply --rule-book built-in.toml")
    assert job.points() == [before]


def test_a_revised_built_in_book_is_met_by_asking_for_it(job, cli, monkeypatch):
    measure(job, "101", outputs(3, age=8))
    revised = RuleBook.load(Path(book_file(("age = 10", "age = 5"))))
    monkeypatch.setattr("field_unit.rules.book._built_in", lambda: revised)
    assert (audit(job).passed, audit(job).revised) == (True, [])
    cli("points export site report.html")
    assert "user&#39;s book" not in Path("report.html").read_text()
    cli("rejudge site --apply")
    (point,) = job.points()
    assert (point.verdict, str(point.occupations[0].setup.book)) == (
        "non-compliant",
        "BÖHHBÜY 2025",
    )


def test_a_book_without_the_rule_changes_nothing(job, cli):
    measure(job)
    book = book_file(("[rules.detail-rtk]", "[rules.detay]"))
    refusal = cli("rejudge site --apply --json --rule-book", book)
    assert (refusal.code, refusal.json["code"], len(job.history())) == (2, "no_such_rule", 2)
    assert "'detail-rtk', which 101 was judged by" in refusal.err


def test_a_point_stored_meanwhile_is_not_left_under_the_old_book_unnoticed(job):
    measure(job, "101")
    found = whole_job.preview(job, RuleBook.load(Path(book_file())), lambda _: None)
    measure(job, "102")
    with pytest.raises(InputError, match="changed meanwhile"):
        whole_job.apply(job, found)


def test_every_built_in_book_is_remembered():
    """On revising the book, add its new digest to SHIPPED, and keep the old ones."""
    assert sha256(BOOK.text.encode()).hexdigest() in SHIPPED


def test_the_revision_covers_all_the_code_that_judges():
    code = (
        "import sys, field_unit.survey.point, field_unit.survey.static.session\n"
        "for name, module in sys.modules.items():\n"
        "    if name.startswith(('drivers.', 'field_unit.')): print(module.__file__)"
    )
    used = {
        Path(line)
        for line in subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    }
    outside = {path for path in used - set(judging_sources()) if path.name != "__init__.py"}
    # These read files, or name a value; none of them computes a result.
    assert {path.name for path in outside} <= {
        "text.py",
        "toml.py",
        "validation.py",
        "version.py",
        "frame_epoch.py",
    }
