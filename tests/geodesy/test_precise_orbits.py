"""Interpolated precise orbits, on a real day."""

from dataclasses import replace

import numpy as np
import pytest

from drivers.epoch import System
from drivers.observations.signals import SatelliteId
from field_unit.baseline.sky import OrbitSource
from field_unit.geodesy.axes import lengths, unit
from tests.lines import products

G01, R05 = SatelliteId(System.GPS, 1), SatelliteId(System.GLONASS, 5)


@pytest.fixture
def precise(data):
    return products(data, precise=True).precise


@pytest.fixture
def broadcast(data):
    return products(data).broadcast


def test_they_pass_through_the_table_and_agree_with_the_broadcast_orbits_between(
    precise, broadcast
):
    assert precise.at([G01], precise.times)[0][0] == pytest.approx(
        precise.states[G01][:, :3], abs=1e-6
    )
    satellites, between = list(precise.states), precise.times[:-1] + 450
    ours, clocks = precise.at(satellites, between)
    theirs, their_clocks = broadcast.at(satellites, between, for_ranging=True)
    assert np.nanmedian(lengths(ours - theirs)) < 2
    assert np.nanmax(np.abs(clocks - their_clocks)) < 1e-6


def test_they_never_reach_past_the_table_or_across_a_gap(precise):
    is_kept = (np.arange(96) < 40) | (np.arange(96) >= 50)
    broken = replace(
        precise, times=precise.times[is_kept], states={G01: precise.states[G01][is_kept]}
    )
    times = precise.times[[0, 38, 39, 45, 50, 95]] + [-60, 450, 450, 0, 450, 60]
    found = broken.at([G01], times)[0][0]
    assert np.isnan(found[:, 0]).tolist() == [True, False, True, True, False, True]
    assert np.nanmax(lengths(found - precise.at([G01], times)[0][0])) < 0.1
    assert (precise.covers(*times[[1, 4]]), broken.covers(*times[[1, 4]])) == (True, False)


def test_broadcast_orbits_stand_in_for_a_missing_system_but_not_for_one_satellite(
    precise, broadcast
):
    times = precise.times[:-1] + 450
    satellites = [*broadcast.satellites]
    lacking = replace(precise, states={s: rows for s, rows in precise.states.items() if s != G01})

    def known(source):
        is_placed = ~np.isnan(source.sky(satellites, times).positions[..., 0]).all(axis=0)
        return [is_placed[satellites.index(each)] for each in (G01, R05)]

    assert known(OrbitSource(broadcast, lacking)) == [False, True]
    assert known(OrbitSource(broadcast, precise, is_precise_only=True)) == [True, False]


def test_a_satellites_antenna_is_nearer_the_earth_than_its_centre(precise, broadcast):
    times, offsets = precise.times[10:20], {G01: np.array([0, 0.394, 1.5])}
    centre, antenna = (
        OrbitSource(broadcast, precise, each).sky([G01], times).positions for each in ({}, offsets)
    )
    assert lengths(antenna - centre) == pytest.approx(np.hypot(0.394, 1.5))
    assert ((antenna - centre) * unit(centre)).sum(axis=-1) == pytest.approx(-1.5)
