"""Arcs against the circle's own formulae, and against ezdxf's."""

from math import cos, pi, sin, sqrt
from random import Random

import pytest
from ezdxf.math import bulge_to_arc

from field_unit.geodesy.polyline import Polyline, Segment, Vertex, bulges_through
from field_unit.geodesy.projection import Grid

Y, X = 456_000.0, 4_202_000.0


def polyline(*corners, closed=False):
    return Polyline([Vertex(Y + e, X + n, bulge=b[0] if b else 0) for e, n, *b in corners], closed)


def local(place):
    return pytest.approx((place[0] - Y, place[1] - X), abs=1e-6)


def test_a_positive_bulge_turns_left():
    (_, half_circle), *_ = polyline((10, 0, 1), (-10, 0)).stretches
    assert half_circle.length == pytest.approx(10 * pi)
    assert local(half_circle.place(5 * pi)) == (0, 10)
    assert local(half_circle.place(5 * pi, 2)) == (0, 12)
    assert local(half_circle.place(10 * pi + 3)) == (-10, -3)


def test_any_arc_lies_on_the_circle_that_ezdxf_finds():
    random = Random(13)
    for _ in range(200):
        ends = [(random.uniform(-99, 99), random.uniform(-99, 99)) for _ in "ab"]
        bulge = random.uniform(-3, 3)
        centre, _, _, radius = bulge_to_arc(*ends, bulge)
        arc = Segment(Vertex(*ends[0], bulge=bulge), Vertex(*ends[1]))
        chainage, offset = random.uniform(0, arc.length), random.uniform(-0.5, 0.5) * radius
        assert centre.distance(arc.place(chainage)) == pytest.approx(radius)
        assert arc.place(arc.length) == pytest.approx(ends[1])
        found = arc.chainage_and_offset(arc.place(chainage, offset))
        assert found == pytest.approx((chainage, offset))


@pytest.mark.parametrize("turn", [1, -1])
def test_an_area_counts_its_arcs_whichever_way_it_runs(turn):
    outward = polyline((0, 0), (turn * 30, 0, turn), (turn * 30, 40), (0, 40), closed=True)
    assert outward.area == pytest.approx(1200 + 200 * pi)
    assert outward.length == pytest.approx(100 + 20 * pi)
    inward = polyline((0, 0), (turn * 30, 0, -turn), (turn * 30, 40), (0, 40), closed=True)
    assert inward.area == pytest.approx(1200 - 200 * pi)


def test_an_open_line_and_one_that_crosses_itself_have_no_area():
    assert polyline((0, 0), (9, 0), (9, 9)).area is None
    assert polyline((0, 0), (9, 0), (0, 9), (9, 9), closed=True).area is None


@pytest.mark.parametrize("angles", [(0, 0.3, 1.5), (2, 1, -2.5), (0, 4, 5)])
def test_an_arc_through_three_places_is_their_circle(angles):
    places = [Grid(Y + 7 * cos(angle), X + 7 * sin(angle)) for angle in angles]
    bulges = (*bulges_through(*places), 0)
    arc = Polyline([Vertex(*at, bulge=bulge) for at, bulge in zip(places, bulges, strict=True)])
    assert arc.length == pytest.approx(7 * abs(angles[2] - angles[0]))


def test_the_nearest_place_is_never_beyond_an_end_or_a_corner():
    bend = polyline((0, 0), (0, 10), (0, 10), (10, 10))
    assert bend.chainage_and_offset(Grid(Y + 4, X + 9)) == pytest.approx((14, 1))
    assert bend.chainage_and_offset(Grid(Y - 1, X + 11)) == pytest.approx((10, -sqrt(2)))
    assert bend.chainage_and_offset(Grid(Y + 50, X + 10))[0] == pytest.approx(20)


def test_flattened_arcs_keep_within_the_tolerance():
    circle = polyline((50, 0, 1), (-50, 0, 1), closed=True)
    chords = Polyline(circle.flattened(0.005), is_closed=True)
    middles = (segment.place(segment.length / 2) for _, segment in chords.stretches)
    assert 0.003 < max(abs(circle.chainage_and_offset(each)[1]) for each in middles) <= 0.005
