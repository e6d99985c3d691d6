"""Each class's limits on an adjusted point, and what it may hang on."""

from dataclasses import replace

import numpy as np
import pytest

from drivers.ellipsoid import Ecef
from field_unit.network.statistics import ChiSquare
from field_unit.rules.book import PointClass, RuleBook
from field_unit.rules.network import Tie, tie_checks
from field_unit.rules.static import Circumstances
from field_unit.survey.point import Classing, ClassSource
from tests.networks import at_km, held, judged, line, missed, review

NEW = "X", "G2510001", "G2520001"
PLACES = at_km(A=(-20, -10), B=(20, -10), C=(0, 22), Y=(1, 1), **dict.fromkeys(NEW, (0, 0)))
NATIONAL = {"A": "tusaga", "B": "tusaga", "C": "tutga"}


def star(rule, name="X", sigmas=(0.003, 0.003, 0.008), kinds=NATIONAL, **more):
    """Two sessions from each of three points, 22 km away."""
    lines = [line(PLACES, start, name, session, sigmas) for start in "ABC" for session in (1, 2)]
    return review(lines, held(PLACES, **kinds), **more, **{name: rule})


def of_the_point(plan, height):
    """The σ of six lines that give the point these."""
    return np.array([plan, plan, height]) * 6**0.5


@pytest.mark.parametrize(
    ("rule", "plan", "height", "article"),
    [
        ("c1-static", 0.03, 0.05, "15(1)(ç)"),
        ("c2-static", 0.04, 0.05, "20"),
        ("c3-static", 0.05, 0.06, "22"),
    ],
)
def test_each_class_has_its_precision(rule, plan, height, article):
    for factor, status in ((0.99, "pass"), (1.01, "fail")):
        _, checks = judged(star(rule, sigmas=factor * of_the_point(plan, height)), "X")
        for id, limit in (("sigma_axis", plan), ("adjusted_vertical", height)):
            check = checks[id]
            assert (check.limit, check.article, check.status) == (limit, article, status)


def test_c2_limits_a_line_as_solved_and_c1_as_adjusted_free():
    c2, c1 = (
        judged(star(rule, sigmas=(0.044,) * 3), "X")[1] for rule in ("c2-static", "c1-static")
    )
    solved, free = c2["baseline_sigma"], c1["free_baseline_sigma"]
    assert (solved.limit, solved.measured, solved.status) == (0.043, 0.044, "fail")
    assert (free.limit, free.article, free.status) == (0.032, "15(1)(b)", "pass")
    assert free.measured == pytest.approx(0.044 / 2**0.5, abs=1e-6)
    assert "free_baseline_sigma" in missed(star("c1-static", sigmas=(0.046,) * 3), "X")


@pytest.mark.parametrize("places", [PLACES, PLACES | at_km(C=(60, -10))], ids=["triangle", "line"])
@pytest.mark.parametrize(("ppm", "status"), [(2.9, "pass"), (-3.1, "fail")])
def test_three_points_give_the_scale(places, ppm, status):
    stretched = {name: Ecef(*np.multiply(at, 1 + ppm * 1e-6)) for name, at in places.items()}
    lines = [line(places, start, "X") for start in "ABC"]
    found = review(lines, held(stretched, **NATIONAL), X="c1-static")
    assert found.adjusted.scale.ppm == pytest.approx(ppm, abs=0.001)
    assert judged(found, "X")[1]["network_scale"].status == status


def test_a_c1_point_makes_up_the_three_and_nothing_less_does():
    assert missed(star("c1-static", kinds=NATIONAL | {"C": "c1"}), "X") == {}
    unmarked = missed(star("c1-static", kinds=NATIONAL | {"C": "unstated"}), "X")
    assert unmarked == {"network_scale": "unknown"}


def test_c1_fails_a_test_that_passes_only_at_99_per_cent():
    lines = [
        line(PLACES, start, "X", session, error=np.array([0.003, 0.003, 0.008]) * sign * 1.03)
        for start in "ABC"
        for session, sign in ((1, 1), (2, -1))
    ]
    c1, c2 = (review(lines, held(PLACES, **NATIONAL), X=f"c{n}-static") for n in (1, 2))
    assert c1.adjusted.is_sound
    assert (missed(c1, "X"), missed(c2, "X")) == ({"test_percentile": "fail"}, {})
    assert ChiSquare(16.919, 9, 0).percentile == pytest.approx(95, abs=0.001)


@pytest.mark.parametrize(
    ("plan", "point_class", "failed"),
    [(0.005, "c1", []), (0.016, "c2", []), (0.02, "c3", ["baseline_sigma"])],
)
def test_under_article_23_a_point_with_no_class_gets_the_highest_that_it_meets(
    plan, point_class, failed
):
    sigmas = of_the_point(plan, plan)
    lines = [line(PLACES, start, "X", sigmas=sigmas) for start in "ABC"]
    found = review(lines, held(PLACES, **NATIONAL), X="tusaga-static")
    assert judged(found, "X")[0] == Classing(PointClass(point_class), ClassSource.LIMITS)
    assert list(missed(found, "X")) == failed


def test_a_name_or_a_choice_holds_it_to_that_class_alone():
    sigmas = of_the_point(0.035, 0.035)
    for name, point_class, fails in (("G2510001", "c1", True), ("G2520001", "c2", False)):
        found = star("tusaga-static", name, sigmas)
        assert judged(found, name)[0] == Classing(PointClass(point_class), ClassSource.NAME)
        assert ("sigma_axis" in missed(found, name)) == fails
    chosen = Classing(PointClass.C1, ClassSource.SURVEYOR)
    assert "sigma_axis" in missed(star("tusaga-static", sigmas=sigmas), "X", chosen)


def test_an_old_book_gives_no_class_that_it_has_no_limits_for(data):
    old = RuleBook.load(data.parent / "cases" / "rules_30s.toml")
    classing, checks = judged(star("tusaga-static", book=old), "X")
    assert (classing.point_class, checks["sigma_axis"].limit) == ("c3", 0.05)
    assert old.content.house == RuleBook.load().content.house


@pytest.mark.parametrize(
    ("rule", "lowest", "too_low"),
    [
        ("c1-static", "c1", "c2"),
        ("c2-static", "c1", "c2"),
        ("c3-static", "c2", "c3"),
        ("c3-static", "c2", "detail"),
        ("traverse-static", "c3", "traverse"),
    ],
)
def test_what_a_point_may_hang_on(rule, lowest, too_low):
    def status(kind):
        return judged(star(rule, kinds=NATIONAL | {"B": kind}), "X")[1]["control_class"].status

    kinds = lowest, too_low, "unstated", "unchecked", "header"
    assert list(map(status, kinds)) == ["pass", "fail", "pass", "unknown", "unknown"]


def test_control_that_is_reached_through_another_new_point_counts():
    lines = [line(PLACES, *ends) for ends in ("AX", "BX", "XY", "CY")]
    control = held(PLACES, **NATIONAL | {"C": "detail"})
    found = review(lines, control, X="c3-static", Y="c3-static")
    assert missed(found, "X") == {"control_class": "fail"}


def test_a_c_point_does_not_hang_on_a_new_traverse_point_unless_that_is_its_only_way():
    def check(*more):
        lines = [*(line(PLACES, *ends) for ends in ("AY", "BY", "YX")), *more]
        found = review(lines, held(PLACES, **NATIONAL), X="c3-static", Y="traverse-static")
        assert missed(found, "Y") == {}
        return judged(found, "X")[1]["control_class"].measured

    dependent = line(PLACES, "A", "X", is_used=False, is_sound=True)
    weak = replace(dependent, is_sound=False)
    assert [check(), check(weak), check(dependent)] == ["traverse", "traverse", "tusaga"]


def test_control_from_headers_passes_no_point_even_under_no_rule():
    assert missed(star(None, kinds=dict.fromkeys("ABC", "header")), "X") == {
        "control_frame": "unknown"
    }


@pytest.mark.parametrize(
    ("stated", "status"), [(0.016, "pass"), (0.032, "pass"), (0.048, "fail"), (None, "unknown")]
)
def test_orbits_are_judged_to_the_centimetre(stated, status):
    tie = Tie(90_000, 7200, 15, True, 0.01, stated, Circumstances())
    checks = tie_checks(RuleBook.load().static_rule("tusaga-static"), tie)
    assert [check.status for check in checks if check.id == "orbit_error"] == [status]
