"""Whether an antenna was knocked or raised while it observed.

Slips would hide that: the arcs are cut, and the longer part then gives a fix by itself. But a move
changes every phase at once, each by its satellite's direction, and slips follow no direction.
"""

from typing import NamedTuple

import numpy as np

from drivers.observations.measurements import Array
from field_unit.baseline.differences import Differences
from field_unit.baseline.line import Line

_LEAST_METRES, _LEAST_SATELLITES, _LONGEST_GAP = 0.03, 6, 120
_LEAST_GAIN = 100  # Fisher's F: how much better a move explains the changes than noise does
_MOST_NOISE = 25  # times the usual variance; more is left by slips on many satellites


class Movement(NamedTuple):
    """When the line changed, and by how much in east, north and up."""

    time: float
    step: Array


def movement(line: Line, differences: Differences) -> Movement | None:
    """The largest, found by fitting a step to the phases' changes at every epoch."""
    changes = np.diff(differences.phases, axis=0)
    is_used = ~np.isnan(changes) & (np.diff(line.base.locks + line.rover.locks, axis=0) == 0)
    is_used &= (np.diff(line.times) <= _LONGEST_GAP)[:, None, None]
    bands = is_used.sum(axis=-1)
    means = np.where(is_used, changes, 0).sum(axis=-1) / np.maximum(bands, 1)
    rows = np.concatenate([differences.partials[1:], means[..., None]], axis=-1)
    weights = ((bands > 0) * differences.sines[1:] ** 2)[..., None]
    rows -= line.constellation_means(rows, weights)

    normals = rows.mT @ (rows * weights)
    steps = np.linalg.solve(normals[:, :3, :3] + 1e-9 * np.eye(3), normals[:, :3, 3:])[..., 0]
    explained = (steps * normals[:, :3, 3]).sum(axis=1)
    spare = sum((bands[:, each] > 0).sum(axis=1).clip(1) - 1 for each in line.constellations) - 3
    noise = (normals[:, 3, 3] - explained) / np.maximum(spare, 1)
    # A few satellites may fit by chance, so the noise is never taken as less than the line's usual.
    usual = np.median(noise)
    is_move = explained / 3 > _LEAST_GAIN * np.maximum(noise, usual)
    is_move &= (noise <= _MOST_NOISE * usual) & (spare >= _LEAST_SATELLITES - 4)
    sizes = np.linalg.norm(steps, axis=1) * is_move
    at = int(sizes.argmax())
    return Movement(float(line.times[at + 1]), steps[at]) if sizes[at] > _LEAST_METRES else None
