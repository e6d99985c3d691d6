"""Each step of the solver by itself, on twenty real minutes of a 35 km line."""

from dataclasses import replace

import numpy as np
import pytest

from drivers.ellipsoid import Ecef
from field_unit.baseline.arcs import NO_ARC, find_arcs
from field_unit.baseline.by_code import shift_by_code
from field_unit.baseline.differences import Geometry
from field_unit.baseline.least_squares import Equations
from field_unit.baseline.normal_points import NormalPoints
from field_unit.baseline.solver import solve
from field_unit.baseline.treatment import Troposphere
from field_unit.geodesy.axes import local_axes
from tests.lines import WINTER, dutch_pair, index_of, line_and_sky, with_rover


@pytest.fixture(scope="module")
def line(data):
    return line_and_sky(dutch_pair(data))[0]


@pytest.fixture(scope="module")
def sky(data):
    return line_and_sky(dutch_pair(data))[1]


@pytest.fixture
def differences_of(sky):
    return lambda line, mask=15: Geometry(line, sky, WINTER, mask).differences(line.rover.place)


@pytest.fixture
def high(line, differences_of):
    """The highest GPS satellite, by its index."""
    return int(np.argmax(differences_of(line).sines.mean(axis=0) * ~line.is_biased))


@pytest.fixture
def solved(sky):
    return lambda line: solve(line, sky, WINTER, Troposphere.GRADIENTS, 15)


def slipped(line, satellite, cycles, epochs=slice(17, None)):
    phases = line.rover.phases.copy()
    phases[epochs, satellite] += np.multiply(cycles, line.wavelengths[satellite])
    return with_rover(line, phases=phases)


def moved(line, east_north_up):
    place = line.rover.place
    return with_rover(line, place=Ecef(*(place + east_north_up @ local_axes(place))))


def test_at_the_true_place_the_phases_hold_still_and_the_codes_agree(line, differences_of):
    differences = differences_of(line)
    weights = differences.sines[..., None] ** 2 * ~np.isnan(differences.codes)
    phases = differences.phases - differences.phases[:1]
    for values, limit in (phases, 0.02), (differences.codes, 1):
        left = values - line.constellation_means(values, weights * ~np.isnan(values))
        assert np.sqrt(np.nanmean(left[:, ~line.is_biased] ** 2)) < limit


def test_nothing_below_the_mask_is_kept(line, differences_of):
    for mask in 10, 30:
        differences = differences_of(line, mask)
        lowest = differences.sines[~np.isnan(differences.phases[..., 0])].min()
        assert mask <= np.degrees(np.arcsin(lowest)) < mask + 3


def test_the_codes_bring_back_a_rover_that_is_far_out_despite_a_bad_one(line, differences_of, high):
    codes = line.rover.codes.copy()
    codes[5:9, high] += 80
    astray = moved(with_rover(line, codes=codes), np.array([60, -45, 30]))
    assert shift_by_code(astray, differences_of(astray)) == pytest.approx([-60, 45, -30], abs=1)


@pytest.mark.parametrize("cycles", [(1, 0), (0, 1), (1, 1), (0.5, 0), (9, 7), (77, 60), (-4, -3)])
def test_a_slip_that_no_flag_tells_of_cuts_its_arc(line, differences_of, high, cycles):
    spoilt = slipped(line, high, cycles)
    clean, cut = (find_arcs(each, differences_of(each)).numbers for each in (line, spoilt))
    has_slipped = np.array(cycles) != 0
    assert (clean[16, high] == clean[17, high]).all()
    assert (cut[16, high] != cut[17, high])[has_slipped].all()
    assert cut.max() - clean.max() <= 2


def test_a_flag_or_a_long_gap_cuts_an_arc_but_a_short_gap_or_a_clock_jump_does_not(
    line, differences_of, high
):
    def arcs(**changes):
        spoilt = with_rover(line, **changes)
        return len(set(find_arcs(spoilt, differences_of(spoilt)).numbers[:, high, 0]) - {NO_ARC})

    def changed(values, where, by):
        values = values.copy()
        values[where] += by
        return values

    assert arcs(locks=changed(line.rover.locks, np.s_[20:, high], 1)) == 2
    assert arcs(phases=changed(line.rover.phases, np.s_[15:21, high], np.nan)) == 2
    assert arcs(phases=changed(line.rover.phases, np.s_[15:17, high], np.nan)) == 1
    assert arcs(phases=changed(line.rover.phases, np.s_[20:], 299_792.458)) == 1


def test_a_normal_point_is_the_mean_of_one_arc(line, differences_of, high):
    def points(line):
        differences = differences_of(line)
        return NormalPoints.of(line, differences, find_arcs(line, differences))

    clean, cut = points(line), points(slipped(line, high, (1000, 1000)))
    assert clean.mean(np.ones_like(line.times)[:, None]) == pytest.approx(clean.is_present * 1.0)
    assert len(set(cut.arcs[high, 0]) - {NO_ARC}) == 2
    assert np.abs(np.diff(cut.values[high, 0][cut.is_present[high, 0]])).max() < 0.2


def test_least_squares_finds_the_shift_and_the_noise_that_were_put_in(line, differences_of):
    def estimate(line):
        differences = differences_of(line)
        arcs = find_arcs(line, differences)
        return Equations(line, differences, arcs, Troposphere.GRADIENTS).settle(5)

    clean, shifted = estimate(line), estimate(moved(line, np.array([0.3, -0.2, 0.1])))
    assert shifted.values[:3] - clean.values[:3] == pytest.approx([-0.3, 0.2, -0.1], abs=0.002)
    noise = np.random.default_rng(0).normal(0, 0.006, line.rover.phases.shape)
    noisy = estimate(with_rover(line, phases=line.rover.phases + noise))
    assert min(noisy.scales[:2]) > 3 * max(clean.scales[:2])
    assert noisy.scales.code == pytest.approx(clean.scales.code, rel=0.1)
    assert np.trace(noisy.covariance[:3, :3]) > np.trace(clean.covariance[:3, :3])


@pytest.mark.parametrize("fault", ["slip", "one band", "code", "far out", "clock"])
def test_a_fault_neither_blocks_the_fix_nor_moves_it(line, solved, high, fault):
    phases, codes = line.rover.phases.copy(), line.rover.codes.copy()
    spoilt = with_rover(line, phases=phases, codes=codes)
    if fault == "slip":
        spoilt = slipped(line, high, (1, 1))
    elif fault == "one band":
        phases[:, high, 1] = codes[:, high, 1] = np.nan
    elif fault == "code":
        codes[10:20, high] += 25
    elif fault == "far out":
        spoilt = moved(line, np.array([50, 50, -50]))
    else:  # the rover's clock jumps by a millisecond, and its tags with it
        phases[20:] += 299_792.458
        codes[20:] += 299_792.458
        spoilt = with_rover(spoilt, lags=line.rover.lags + 0.001 * (np.arange(len(codes)) >= 20))
    found = solved(spoilt)
    assert found.doubt is None
    assert found.place == pytest.approx(solved(line).place, abs=0.012)


def test_the_residuals_show_which_satellite_is_noisy_and_where_it_slipped(line, solved, high):
    phases = slipped(line, high, (5, 5)).rover.phases
    phases[:, high] += np.random.default_rng(0).normal(0, 0.015, (len(phases), 1))
    residuals = solved(with_rover(line, phases=phases)).residuals
    steps = {
        str(e.satellite): np.nanstd(np.diff(e.phases))
        for e in residuals
        if str(e.satellite)[0] == "G"
    }
    assert index_of(line, max(steps, key=steps.get)) == high
    slips = next(each.slips for each in residuals if each.satellite == line.satellites[high])
    assert line.times[17] in slips


def test_arcs_too_short_for_a_normal_point_give_no_solution(data):
    line, sky = line_and_sky(dutch_pair(data, minutes=180))
    locks = line.rover.locks + (np.arange(len(line.times)) // 3)[:, None, None]
    assert solve(with_rover(line, locks=locks), sky, WINTER, Troposphere.GRADIENTS, 15) is None


def test_too_few_satellites_give_no_solution(line, solved, high):
    is_kept = (np.arange(len(line.satellites)) == high)[:, None]
    assert solved(with_rover(line, phases=np.where(is_kept, line.rover.phases, np.nan))) is None
    assert solved(replace(line, base=replace(line.base, codes=line.base.codes * np.nan))) is None
