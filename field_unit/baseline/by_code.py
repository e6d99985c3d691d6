"""The rover's place to about a metre, from the differences of the codes alone."""

import numpy as np

from drivers.observations.measurements import Array
from field_unit.baseline.differences import Differences
from field_unit.baseline.line import Line

_ROUNDS, _OUTLIER = 3, 7  # times the median residual
_GLONASS_WEIGHT = 0.1  # its codes are biased by their channel, differently in each make


def shift_by_code(line: Line, differences: Differences) -> Array:
    """In east, north and up."""
    codes = np.fmax.reduce(differences.codes, axis=-1)
    rows = np.concatenate([-differences.rover.towards, np.nan_to_num(codes)[..., None]], axis=-1)
    usual = differences.sines**2 * np.where(line.is_glonass, _GLONASS_WEIGHT, 1)
    is_used = is_seen = ~np.isnan(codes)
    for _ in range(_ROUNDS):
        weights = usual * is_used
        centred = rows - line.constellation_means(rows, weights[..., None])
        weighted = (centred * np.sqrt(weights)[..., None])[is_used]
        shift = np.linalg.lstsq(weighted[:, :3], weighted[:, 3])[0]
        residuals = np.abs(centred @ np.append(-shift, 1)) * np.sqrt(usual)
        is_used = is_seen & (residuals <= _OUTLIER * np.median(residuals[is_seen]))
    return np.asarray(shift)
