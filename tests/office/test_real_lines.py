"""Our own engine on real lines of 1 to 164 km, clean and spoilt."""

import re
from dataclasses import replace
from math import hypot

import numpy as np
import pytest

from drivers.epoch import System
from drivers.observations.signals import SPEED_OF_LIGHT, SatelliteId
from field_unit.geodesy.axes import local_axes, unit
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.office.baseline.joining import joined_by_set_up
from field_unit.office.baseline.method import BaselineOptions
from field_unit.office.baseline.products import Products
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.solving import Pair
from tests.lines import dutch_pair, east_north_up, f9p_pair, products, published, recording

USUAL = BaselineOptions()


def rms(rows):
    return np.sqrt(np.mean(np.square(rows), axis=0))


def honesty(sessions, whole):
    """Their scatter about the whole time's solution, and that over their stated σ."""
    errors = np.array([east_north_up(each, whole) for each in sessions])
    return rms(errors), rms(errors / [each.local_sigmas for each in sessions])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ends", "minutes", "least"),
    [("DELF ZEGV", 20, 22), ("WSRA ROVN", 20, 22), ("ZEGV ROVN", 60, 24)],
)
def test_a_session_at_each_hour_fixes_and_scatters_as_it_says(data, ends, minutes, least):
    whole = dutch_pair(data, ends, 0, 1440).solve(USUAL)
    east, north, _ = local_axes(whole.rover) @ np.subtract(whole.rover, published(data)[ends[5:]])
    assert (whole.is_fixed, hypot(east, north) < 0.02) == (True, True)
    sessions = (dutch_pair(data, ends, hour, minutes).solve(USUAL) for hour in range(24))
    scatter, over_sigma = honesty(fixed := [each for each in sessions if each.is_fixed], whole)
    assert len(fixed) >= least
    assert (scatter < [0.008, 0.008, 0.04]).all()
    assert over_sigma == pytest.approx([1, 1, 1], abs=0.5)


@pytest.mark.slow
def test_sessions_too_short_for_164_km_stay_float_and_scatter_as_they_say(data):
    sessions = [dutch_pair(data, "DELF EIJS", hour, 5).solve(USUAL) for hour in range(24)]
    assert not any(each.is_fixed for each in sessions)
    assert "too short" in str(sessions[0].why_float)
    whole = dutch_pair(data, "DELF EIJS", 0, 720).solve(USUAL)
    assert honesty(sessions, whole)[1] == pytest.approx([1, 1, 1], abs=0.5)


@pytest.mark.slow
def test_two_f9ps_a_kilometre_apart_scatter_by_millimetres_as_they_say(data):
    sessions = [f9p_pair(data, minute, 20).solve(USUAL) for minute in range(0, 240, 20)]
    scatter, over_sigma = honesty(sessions, f9p_pair(data).solve(USUAL))
    assert all(each.is_fixed for each in sessions)
    assert (scatter < [0.002, 0.002, 0.006]).all()
    assert over_sigma == pytest.approx([1, 1, 1], abs=0.5)


@pytest.mark.slow
def test_a_file_of_four_systems_against_itself_is_a_zero_baseline(data):
    folder = data / "rinex/esbc_24h_with_sp3"
    day = Recording.read(next(folder.glob("*MO.crx.gz")))
    orbits = Products.read(folder.glob("*MN.rnx.gz"), [*folder.glob("*SP3.gz")])
    hours = day.between(day.first, day.first + 3 * 3600)
    found = Pair(hours, hours, (day.position,) * 2, orbits).solve(USUAL)
    assert (found.is_fixed, found.length, found.orbit_accuracy) == (True, 0, 0.032)


def test_a_gps_only_sp3_says_what_becomes_of_the_other_systems(data):
    def solved(**options):
        found = dutch_pair(data, precise=True).solve(BaselineOptions(**options))
        return {each.satellite[0] for each in found.traces.satellites}, str(found.warnings)

    (mixed, kept), (alone, dropped) = solved(), solved(is_precise_only=True)
    assert (mixed, "lack GLONASS, for which the broadcast" in kept) == ({"G", "R"}, True)
    assert (alone, "lack GLONASS, whose satellites are left out" in dropped) == ({"G"}, True)


def test_a_system_with_no_orbits_at_all_is_named(data):
    pair, given = dutch_pair(data), products(data)
    of_gps = [each for each in given.ephemerides if each.satellite.system is System.GPS]
    places = published(data)["DELF"], published(data)["ZEGV"]
    found = Pair(pair.base, pair.rover, places, replace(given, ephemerides=of_gps)).solve(USUAL)
    assert "no broadcast orbits of GLONASS" in str(found.warnings)


def test_orbits_that_end_before_the_observations_do_are_named(data):
    pair, given = dutch_pair(data, minutes=120), products(data)
    early = [each for each in given.ephemerides if each.time <= pair.base.first - 3600]
    places = published(data)["DELF"], published(data)["ZEGV"]
    found = Pair(pair.base, pair.rover, places, replace(given, ephemerides=early)).solve(USUAL)
    assert "cover only 52 % of the common time" in str(found.warnings)


def test_no_model_costs_about_a_millimetre_of_height_for_each_metre_of_rise(data):
    pair = f9p_pair(data, minutes=60)  # which falls 28 m
    bare = pair.solve(BaselineOptions(model=TroposphereModel.NONE))
    assert east_north_up(bare, pair.solve(USUAL))[2] / 28 == pytest.approx(0.001, abs=0.0002)
    assert "only to compare" in str(bare.warnings)


def changed(recording, change):
    """`change` is given each GPS signal and a copy of its track to alter."""
    tracks = {s: e.rows(np.arange(len(e.seconds))) for s, e in recording.tracks.items()}
    for signal, track in tracks.items():
        if signal.system is System.GPS:
            change(signal, track)
    return replace(recording, tracks=tracks)


def test_an_antenna_that_is_knocked_is_never_fixed_and_the_time_is_told(data):
    mark = published(data)["ZEGV"]

    def knock(signal, track):
        for number in np.unique(track.numbers):
            rows = (track.numbers == number) & (track.seconds >= track.seconds.min() + 300)
            satellite = SatelliteId(System.GPS, int(number))
            places = products(data).broadcast.at([satellite], track.seconds[rows] * 1.0)[0][0]
            nearer = unit(places - mark) @ (0.12 * local_axes(mark)[0])
            track.phases[rows] -= np.nan_to_num(nearer) * signal.frequency / SPEED_OF_LIGHT

    pair = dutch_pair(data, spoil=lambda rover: changed(rover, knock))
    found = pair.solve(BaselineOptions(systems=frozenset([System.GPS])))
    assert (found.is_fixed, found.local_sigmas.east > 0.1) == (False, True)
    assert "An antenna moved by 0.1" in str(found.why_float)
    assert "at 10:05:00" in str(found.why_float)


@pytest.mark.parametrize("fault", ["half a cycle", "a code 300 m out"])
def test_one_bad_satellite_among_plenty_neither_blocks_the_fix_nor_moves_it(data, fault):
    clean = f9p_pair(data, minutes=20)

    def spoil(signal, track):
        rows = track.numbers == np.bincount(track.numbers).argmax()
        track.phases[rows] += 0.5 * (fault == "half a cycle" and signal.is_upper_band)
        track.codes[rows] += 300 * (fault != "half a cycle")

    spoilt = f9p_pair(data, minutes=20)
    spoilt.rover = changed(spoilt.rover, spoil)
    found = spoilt.solve(USUAL)
    assert found.is_fixed
    assert found.vector == pytest.approx(clean.solve(USUAL).vector, abs=0.004)


def test_a_base_at_its_orthometric_height_is_told_and_its_long_line_is_not_fixed(data):
    pair, marks = dutch_pair(data, "ZEGV ROVN", minutes=60), published(data)
    too_low = marks["ZEGV"].to_geodetic().raised(-36).to_ecef()
    found = Pair(pair.base, pair.rover, (too_low, marks["ROVN"]), products(data)).solve(USUAL)
    assert (found.is_fixed, "made from its ellipsoidal height" in str(found.warnings)) == (
        False,
        True,
    )
    assert abs(east_north_up(found, pair.solve(USUAL))[0]) < 2 * found.local_sigmas.east


def test_a_files_own_codes_place_it_within_metres_all_day(data):
    day, mark = recording(data, "ZEGV"), published(data)["ZEGV"]
    for first in range(day.first, day.last, 4 * 3600):
        found = products(data).by_code(day.between(first, first + 1200))
        assert np.linalg.norm(np.subtract(found.place, mark)) < 6


def test_hourly_files_join_without_a_slip_but_keep_their_own_losses_of_lock(data):
    day = f9p_pair(data).rover
    whole = day.between(day.first, day.first + 7199)

    def hour(first):
        part = day.between(first, first + 3599)
        before = {s: e.rows(e.seconds < first) for s, e in day.tracks.items()}
        for signal, track in part.tracks.items():  # a file counts from its own start
            counts = np.zeros(256, int)
            np.maximum.at(counts, before[signal].numbers, before[signal].arcs)
            track.arcs[:] -= counts[track.numbers]
        return part

    (joined,) = joined_by_set_up([hour(day.first + 3600), hour(day.first)])
    for signal, track in whole.tracks.items():
        ours, theirs = (
            e.rows(np.lexsort((e.seconds, e.numbers))) for e in (joined.tracks[signal], track)
        )
        assert np.array_equal(ours.arcs, theirs.arcs)
    assert any(track.arcs.any() for track in whole.tracks.values())


def test_a_clock_that_has_drifted_off_the_second_loses_no_epoch(data, tmp_path):
    text = (data / "rinex/nagoya_1m_pair/rover.obs").read_text()
    (drifted := tmp_path / "late.obs").write_text(
        re.sub(r"(?m)^(>.*)\.0000000", r"\1.1200000", text)
    )
    times = Recording.read(drifted).times
    assert [time - second for second, time in times.items()] == pytest.approx([0.12] * 61, abs=1e-6)


def test_tags_far_off_the_second_are_kept_and_change_nothing(data):
    """As if the rover had sampled 0.2 s later, by the rates of its ranges."""
    lag, clean = 0.2, dutch_pair(data)

    def later(_, track):
        for number in np.unique(track.numbers):
            rows = np.flatnonzero(track.numbers == number)
            if len(rows) > 9:
                seconds = track.seconds[rows] - float(track.seconds[rows].mean())
                for column in track.codes, track.phases:
                    curve = np.polynomial.Polynomial.fit(seconds, column[rows], 6)
                    column[rows] += curve(seconds + lag) - curve(seconds)

    def spoil(rover):
        return replace(changed(rover, later), times={s: t + lag for s, t in rover.times.items()})

    gps = BaselineOptions(systems=frozenset([System.GPS]))
    found = dutch_pair(data, spoil=spoil).solve(gps)
    assert found.is_fixed
    assert found.vector == pytest.approx(clean.solve(gps).vector, abs=0.003)
