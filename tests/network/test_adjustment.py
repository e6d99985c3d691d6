from dataclasses import replace

import numpy as np
import pytest

from benchmarks.network import grid
from drivers.ellipsoid import Ecef, Geodetic
from drivers.errors import InputError
from field_unit.geodesy.axes import local_axes
from field_unit.network.adjustment import adjust
from field_unit.network.diagnosis import problems, warnings
from field_unit.network.model import Control
from field_unit.network.solution import Solution


def shifted(line, by):
    return replace(line, vector=tuple(np.add(line.vector, by)))


def with_control(network, change):
    return replace(network, control=tuple(change(*each) for each in enumerate(network.control)))


@pytest.mark.parametrize("seed", range(6))
def test_the_sparse_solution_is_the_textbooks_on_any_shape_of_network(seed):
    random, full = np.random.default_rng(seed), grid(7, 6)
    lines = [line for line in full.lines if line.id in "012" or random.random() < 0.9]
    fixed = {each.name: each.position for each in full.control[: 1 + seed % 4]}
    fixed |= {
        name: Solution(lines, fixed).positions[name]
        for name in [f"({row}, 2)" for row in range(7 * (seed == 5))]
    }
    found = Solution(lines, fixed)

    design = np.zeros((len(lines), len(found.free)))
    for row, line in enumerate(lines):
        for name, sign in ((line.start, -1), (line.end, 1)):
            if name in found.free:
                design[row, found.free.index(name)] = sign
    a, q = np.kron(design, np.eye(3)), np.kron(np.eye(len(lines)), lines[0].covariance)
    p, v = np.linalg.inv(q), found.residuals.ravel()
    qxx = np.linalg.inv(a.T @ p @ a)
    qvv = q - a @ qxx @ a.T
    spans = [
        np.subtract(found.positions[e.end], found.positions[e.start]) - e.vector for e in lines
    ]
    assert np.ravel(spans) == pytest.approx(v, abs=1e-8)
    assert a.T @ p @ v == pytest.approx(0, abs=1e-6)
    assert found.joint_cofactors(found.free) == pytest.approx(qxx, abs=1e-12)
    assert found.cofactors[found.free[-1]] == pytest.approx(qxx[-3:, -3:])
    assert found.redundancies.ravel() == pytest.approx(np.diag(qvv @ p), abs=1e-9)
    spread = np.diag(p @ qvv @ p)
    w = p @ v / np.sqrt(np.where(spread > 1e-3, spread, np.nan))  # a spur has none
    assert found.w.ravel() == pytest.approx(w, nan_ok=True)
    assert found.redundancies.sum() == pytest.approx(found.degrees_of_freedom)


def test_a_sound_network_passes_and_an_error_of_twice_the_detectable_one_is_named():
    network = grid(6, 6)
    sound = adjust(network)
    assert (sound.passed, problems(sound)) == (True, [])
    lines = list(network.lines)
    lines[40] = shifted(lines[40], (0, 2 * sound.free.lines[40].detectable[1], 0))
    spoilt = adjust(replace(network, lines=tuple(lines)))
    assert "blunder in dY" in str(problems(spoilt)[0])
    assert "[40]" in str(problems(spoilt)[0])
    assert len(spoilt.free.lines) == len(lines)


@pytest.mark.parametrize("bad", range(4))
def test_the_bad_control_point_is_named_even_when_it_holds_the_free_network(bad):
    def raise_one(at, point):
        return replace(
            point, position=point.position.to_geodetic().raised(0.15 * (at == bad)).to_ecef()
        )

    network = with_control(grid(4, 4), raise_one)
    adjusted = adjust(network)
    assert adjusted.free.passed
    assert adjusted.agreement.shift.suspect == network.control[bad].name
    assert adjusted.agreement.shift.suspect_error == pytest.approx(0.15, abs=0.02)


def test_control_in_another_frame_is_told_from_a_bad_point():
    def stretch(_, point):
        return replace(point, position=Ecef(*np.multiply(point.position, 1 + 20e-6)))

    adjusted = adjust(with_control(grid(4, 4), stretch))
    assert adjusted.agreement.helmert.scale_ppm == pytest.approx(20, abs=1.5)
    assert "turned or scaled" in str(problems(adjusted)[0])


def test_an_ellipse_lies_along_the_weak_direction():
    network = grid(2, 2)
    line, start = network.lines[0], network.control[0]
    east, north, _ = local_axes(start.position)
    weak = (east + north) / 2**0.5
    covariance = 1e-6 * np.eye(3) + 99e-6 * np.outer(weak, weak)
    adjusted = adjust(
        replace(network, lines=(replace(line, covariance=covariance.tolist()),), control=(start,))
    )
    assert adjusted.stations[line.end].by_sigma0.ellipse == pytest.approx(
        (0.01, 0.001, 50), rel=1e-3
    )
    assert (adjusted.sigma0, adjusted.free.lines[0].w) == (None, (None,) * 3)


def test_results_come_back_to_2005_through_a_ground_that_strains():
    def velocity(place):
        latitude, longitude, _ = place.to_geodetic()
        return (-0.01 + 0.05 * (latitude - 38), 0.02 - 0.04 * (longitude - 32), 0.01)

    network = grid(4, 4)
    then = adjust(network).stations
    rates = {name: np.array(velocity(station.position)) for name, station in then.items()}
    lines = tuple(shifted(e, 21 * (rates[e.end] - rates[e.start])) for e in network.lines)
    around = [
        Geodetic(37.9 + north, 31.9 + east, 1000).to_ecef()
        for north in (0, 0.3)
        for east in (0, 0.3)
    ]
    far = tuple(Control(f"far{at}", place, velocity(place)) for at, place in enumerate(around))
    now = replace(network, lines=lines, control=network.control + far, epoch=2026.0)

    adjusted = adjust(now)
    for name, station in adjusted.stations.items():
        assert station.position == pytest.approx(then[name].position, abs=5e-4)
        assert np.subtract(station.observed, station.position) == pytest.approx(
            21 * rates[name], abs=5e-4
        )
    assert not any("extrapolated" in str(each) for each in warnings(adjusted))
    one_sided = adjust(replace(now, control=network.control + far[:2]))
    assert any("extrapolated" in str(each) for each in warnings(one_sided))
    with pytest.raises(InputError, match="--epoch"):
        adjust(replace(now, epoch=None))
