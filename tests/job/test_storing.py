from datetime import timedelta

import pytest

from drivers.errors import InputError
from field_unit.job.audit import audit
from field_unit.job.storing import IfExists
from field_unit.rules.book import RuleBook
from tests.surveying import BOOK, check, measure, missed
from tests.wire import KONYA, NOON, moved, outputs, stream

HIGHER = outputs(10, start=4000, place=moved(KONYA, up=0.04))


def heights(job):
    return {p.name: round(p.coordinates.ellipsoidal_height, 4) for p in job.points()}


def test_a_point_keeps_its_bytes_set_up_and_book(job):
    assert measure(job, code="duvar").stored
    (point,) = job.points()
    (record,) = point.occupations
    assert (point.code, point.verdict, point.cautions) == ("duvar", "compliant", ())
    assert job.evidence(record).raw == stream(outputs(3))
    assert (record.setup.antenna.vertical_height, record.setup.book.edition) == (2, "2018")


def test_a_failing_point_is_not_stored(job):
    assert not measure(job, run=outputs(5, quality=5)).stored
    assert (job.points(), len(job.history())) == ([], 1)


def test_an_override_stores_it_as_non_compliant(job):
    assert measure(job, run=outputs(5, quality=5), override="under a roof").stored
    (point,) = job.points()
    assert (point.cautions, point.occupations[0].override) == (("NON-COMPLIANT",), "under a roof")
    assert audit(job).problems == []


def test_an_override_that_was_not_needed_is_not_recorded(job):
    point = measure(job, override="just in case").point
    assert (point.verdict, point.occupations[0].override) == ("compliant", None)


def test_no_override_stores_a_point_without_a_position(job):
    assert not measure(job, run=outputs(5, quality=0), override="please").stored


def test_a_taken_name_is_compared_and_nothing_is_overwritten(job):
    measure(job)
    outcome = measure(job, run=HIGHER)
    assert (outcome.stored, outcome.choices) == (False, tuple(IfExists))
    assert outcome.difference == pytest.approx((0, 0, 0.04), abs=1e-6)
    assert heights(job) == {"101": 1050}


@pytest.mark.parametrize(
    ("choice", "expected", "kept"),
    [
        ("average", {"101": 1050.02}, 1),
        ("rename", {"101": 1050, "102": 1050.04}, 2),
        ("supersede", {"101": 1050.04}, 2),
    ],
)
def test_what_the_surveyor_chooses(job, choice, expected, kept):
    measure(job)
    assert measure(job, run=HIGHER, if_exists=IfExists(choice)).stored
    assert (heights(job), len(job.all_points()), audit(job).problems) == (expected, kept, [])


def test_two_different_marks_are_not_averaged(job):
    measure(job)
    outcome = measure(job, run=outputs(3, place=moved(KONYA, east=3)), if_exists=IfExists.AVERAGE)
    assert (outcome.stored, missed(outcome)) == (False, {"difference_easting": "fail"})


def test_a_good_occupation_does_not_launder_a_bad_one(job):
    measure(job, run=outputs(5, quality=5), override="hurry", replayed=True)
    point = measure(job, run=HIGHER, if_exists=IfExists.AVERAGE).point
    assert point.cautions == ("REPLAYED", "NON-COMPLIANT")


def test_occupations_under_different_limits_are_not_averaged(job):
    measure(job)
    lax = RuleBook.parse(BOOK.text.replace("= 5000", "= 50000"), "lax")
    with pytest.raises(InputError, match="same rule"):
        measure(job, book=lax, if_exists=IfExists.AVERAGE)


def test_a_traverse_point_is_compliant_only_after_its_second_occupation(job):
    first = measure(job, "P1", rule="traverse-rtk").point
    assert (first.verdict, first.cautions) == ("incomplete", ("INCOMPLETE",))
    assert first.second_occupation_from == NOON + timedelta(hours=1, seconds=9)

    second = measure(job, "P1", HIGHER, "traverse-rtk").point
    assert (second.verdict, second.second_occupation_from) == ("compliant", None)
    assert check(second, "difference_height").measured == pytest.approx(0.04)
    assert heights(job) == {"P1": 1050.02}


def test_a_later_good_occupation_does_not_clear_an_override(job):
    measure(job, "P1", rule="traverse-rtk")
    measure(job, "P1", outputs(10, start=60), "traverse-rtk", override="too early")
    third = measure(job, "P1", HIGHER, "traverse-rtk", if_exists=IfExists.AVERAGE)
    assert third.point.verdict == "non-compliant"


def test_the_same_recording_twice_is_not_two_occupations(job):
    measure(job, "P1", rule="traverse-rtk")
    assert missed(measure(job, "P1", rule="traverse-rtk")) == {"occupation_separation": "fail"}
    assert job.points()[0].verdict == "incomplete"
