"""Each limit just inside, on and just outside its boundary, from receiver bytes."""

from dataclasses import replace

import pytest

from field_unit.rules.book import RuleBook
from tests.surveying import BOOK, check, measure, missed, reduce
from tests.wire import KONYA, ecef, moved, outputs, sentence, spoil

RULES = ("detail-rtk", "detail-network-rtk", "traverse-rtk", "traverse-network-rtk")
HIGH = (70, 60, 50, 40)


def boundary(name, inside, on, outside):
    cases = [(inside, "pass"), (on, "pass"), (outside, "fail")]
    return pytest.mark.parametrize((name, "status"), cases, ids=["inside", "on", "outside"])


def status_of(check_id, run, rule="detail-rtk", **options):
    """The one check decides the verdict too."""
    reduction = reduce(run, rule, **{"technique": "fkp"} | options)
    status = check(reduction, check_id).status
    assert reduction.passed == (status == "pass")
    return status


@pytest.mark.parametrize("rule", RULES)
@boundary("count", 6, 5, 4)
def test_satellites(rule, count, status):
    assert status_of("satellites", outputs(10, sky=[("GA", [45] * count)]), rule) == status


@pytest.mark.parametrize("rule", RULES)
@boundary("lowest", 11, 10, 9)
def test_elevation_mask(rule, lowest, status):
    run = outputs(10, sky=[("GP", (*HIGH, 30, lowest))])
    assert status_of("elevation_mask", run, rule) == status


@pytest.mark.parametrize(("rule", "least"), list(zip(RULES, (3, 3, 10, 10), strict=True)))
@boundary("spare", 1, 0, -1)
def test_epochs(rule, least, spare, status):
    assert status_of("epochs", outputs(least + spare), rule) == status


@pytest.mark.parametrize("rule", ["detail-rtk", "traverse-rtk"])
@boundary("step", 4.99, 5, 5.01)
def test_interval(rule, step, status):
    assert status_of("interval", outputs(10, step=step), rule) == status


@pytest.mark.parametrize("rule", ["detail-network-rtk", "traverse-network-rtk"])
@boundary("step", 0.5, 1, 1.01)
def test_network_interval(rule, step, status):
    assert status_of("interval", outputs(20, step=step), rule) == status


@pytest.mark.parametrize("rule", ["detail-rtk", "traverse-rtk"])
@boundary("metres", 4999.999, 5000, 5000.001)
def test_distance_to_the_base(rule, metres, status):
    x, y, z = ecef(KONYA)
    assert status_of("reference_distance", outputs(10), rule, base=(x, y + metres, z)) == status


@boundary("metres", 1999.999, 2000, 2000.001)
def test_distance_to_a_virtual_station(metres, status):
    x, y, z = ecef(KONYA)
    options = {"base": (x, y + metres, z), "technique": "vrs"}
    assert status_of("virtual_station_distance", outputs(3), RULES[1], **options) == status


@pytest.mark.parametrize("rule", RULES[:2])
@boundary("east", 0.0559, 0.056, 0.0561)
def test_horizontal_accuracy_joins_both_axes(rule, east, status):
    assert status_of("sigma_horizontal", outputs(3, sigma=(0.042, east, 0.02)), rule) == status


@pytest.mark.parametrize("rule", RULES[:2])
@boundary("up", 0.0699, 0.07, 0.0701)
def test_height_accuracy(rule, up, status):
    assert status_of("sigma_vertical", outputs(3, sigma=(0.01, 0.01, up)), rule) == status


@boundary("age", 9.9, 10, 10.1)
def test_correction_age(age, status):
    assert status_of("correction_age", outputs(3, age=age)) == status


@boundary("sway", 0.0699, 0.07, 0.0701)
def test_vertical_sway(sway, status):
    run = spoil(outputs(10), 3, place=moved(KONYA, up=sway))
    run = spoil(run, 6, place=moved(KONYA, up=-sway))
    assert status_of("sway_vertical", run, "traverse-rtk") == status


@boundary("sway", 0.0499, 0.049998, 0.0501)  # a sentence cannot hold 5 cm of latitude exactly
def test_horizontal_sway(sway, status):
    run = spoil(outputs(10), 3, place=moved(KONYA, north=sway * 6378 / 6379.06))  # at 1052 m
    run = spoil(run, 6, place=moved(KONYA, north=-sway * 6378 / 6379.06))
    assert status_of("sway_horizontal", run, "traverse-rtk") == status


@pytest.mark.parametrize("rule", RULES[2:])
@boundary("wait", 3600.01, 3600, 3599.99)
def test_time_between_occupations(job, rule, wait, status):
    measure(job, "P1", outputs(10), rule, technique="mac")
    second = measure(job, "P1", outputs(10, start=9 + wait), rule, technique="mac")
    assert check(second, "occupation_separation").status == status
    assert second.stored == (status == "pass")


@pytest.mark.parametrize("axis", ["easting", "northing", "height"])
@boundary("metres", 0.0699, 0.069998, 0.0701)
def test_difference_between_occupations(job, axis, metres, status):
    projection = job.crs.projection
    first = measure(job, "P1", outputs(10), "traverse-rtk").point.coordinates
    grid = first.grid._replace(**{} if axis == "height" else {axis: getattr(first, axis) + metres})
    place = projection.to_geodetic(grid, KONYA[2] + (round(metres, 4) if axis == "height" else 0))
    second = measure(job, "P1", outputs(10, start=4000, place=place), "traverse-rtk")
    assert check(second, f"difference_{axis}").status == status
    assert second.stored == (status == "pass")


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("quality", [1, 2, 5, 6, 7, 8])
def test_only_a_fixed_solution_passes(rule, quality):
    assert status_of("fix", outputs(10, quality=quality), rule) == "fail"


@pytest.mark.parametrize(
    "sky",
    [
        [("GP", HIGH), ("GL", HIGH), ("GA", HIGH)],
        [("GP", HIGH), ("GQ", (*HIGH, 30))],
        [("GP", (*HIGH, 9))],
    ],
    ids=["4+4+4", "QZSS", "one below the mask"],
)
def test_what_does_not_make_five_satellites(sky):
    assert status_of("satellites", outputs(3, sky=sky)) == "fail"


def test_a_list_of_satellites_does_not_outrank_the_solutions_own_count():
    assert status_of("satellites", outputs(3, count=4)) == "fail"


def test_a_traverse_cannot_be_judged_on_heights_rounded_to_decimetres():
    def coarse(output):
        gga, rest = bytes(output).split(b"\r\n", 1)
        return sentence(gga[1:-3].decode().replace("1016.0000", "1016.0")) + rest

    run = list(map(coarse, outputs(10)))
    assert status_of("rounding", run, "traverse-rtk") == "fail"
    assert reduce(run).accuracy.vertical == pytest.approx(0.1 / 12**0.5)


def test_a_book_can_demand_five_of_every_system():
    run = outputs(3, sky=[("GP", (*HIGH, 30)), ("GL", HIGH)])
    strict = RuleBook.parse(BOOK.text.replace("every_system = false", "every_system = true"), "")
    assert status_of("satellites", run) == "pass"
    assert status_of("satellites", run, book=strict) == "fail"


@pytest.mark.parametrize(
    ("changes", "unknown"),
    [
        ({"sigma": None}, {"sigma_horizontal", "sigma_vertical"}),
        ({"sigma": (0, 0, 0)}, {"sigma_horizontal", "sigma_vertical"}),
        ({"sky": None}, {"satellites", "elevation_mask"}),
        ({"sky": [("GP", (*HIGH, 30, None))]}, {"elevation_mask"}),
        ({"count": 9}, {"elevation_mask"}),
        ({"dated": False}, {"interval"}),
    ],
)
def test_unknown_never_passes(changes, unknown):
    run = [replace(each, **changes) for each in outputs(5)]
    assert missed(reduce(run)) == dict.fromkeys(unknown, "unknown") | {"epochs": "fail"}


def test_an_undeclared_base_or_technique_is_unknown():
    assert missed(reduce(outputs(3), base=None))["reference_distance"] == "unknown"
    assert missed(reduce(outputs(3), "detail-network-rtk"))["technique"] == "unknown"


def test_house_limits_cite_no_article():
    articles = {each.id: each.article for each in reduce(outputs(3)).checks}
    house = {"fix", "correction_age", "reference_stations", "sway_horizontal", "sway_vertical"}
    assert {check_id for check_id, article in articles.items() if article is None} == house
    assert check(reduce(outputs(3), "detail-network-rtk"), "fix").article == "46, 47(2)"
