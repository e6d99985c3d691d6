"""The rover's place to about a metre, from the differences of the codes alone."""

import numpy as np

from drivers.observations.measurements import Array
from field_unit.baseline.differences import Differences
from field_unit.baseline.line import Line

_BIASED_WEIGHT = 0.1
_OUTLIER = 7  # times the median residual
_GROSS_METRES = 2  # a median residual that noise does not explain


def shift_by_code(line: Line, differences: Differences) -> Array:
    """In east, north and up."""
    codes = np.fmax.reduce(differences.codes, axis=-1)
    rows = np.concatenate([differences.partials, np.nan_to_num(codes)[..., None]], axis=-1)
    usual = differences.sines**2 * np.where(line.is_biased, _BIASED_WEIGHT, 1)

    def fitted(is_offered: Array) -> tuple[float, Array]:
        """The median residual and the shift, without the outliers among those offered."""
        is_used = is_offered
        for _ in range(3):
            weights = usual * is_used
            centred = rows - line.constellation_means(rows, weights[..., None])
            weighted = (centred * np.sqrt(weights)[..., None])[is_used]
            shift = np.linalg.lstsq(weighted[:, :3], weighted[:, 3])[0]
            residuals = np.abs(centred @ np.append(-shift, 1)) * np.sqrt(usual)
            typical = float(np.median(residuals[is_offered]))
            is_used = is_offered & (residuals <= _OUTLIER * typical)
        return typical, shift

    is_seen = ~np.isnan(codes)
    fits = [fitted(is_seen)]
    if fits[0][0] > _GROSS_METRES:  # one satellite's gross error spreads over all the residuals
        others = (is_seen & ~is_left_out for is_left_out in np.eye(codes.shape[1], dtype=bool))
        fits += (fitted(each) for each in others if each.any())
    return min(fits, key=lambda fit: fit[0])[1]
