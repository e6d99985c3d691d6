"""East, north and up at a place, as directions in ECEF."""

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.observations.measurements import Array


def local_axes(place: Ecef) -> Array:
    """East, north and up, a row each."""
    latitude, longitude = np.radians(place.to_geodetic()[:2])
    east = np.array([-np.sin(longitude), np.cos(longitude), 0])
    outward, pole = np.array([east[1], -east[0], 0]), np.array([0, 0, 1])
    up = outward * np.cos(latitude) + pole * np.sin(latitude)
    return np.array([east, pole * np.cos(latitude) - outward * np.sin(latitude), up])


def lengths(vectors: Array) -> Array:
    return np.asarray(np.sqrt(np.einsum("...i,...i", vectors, vectors)))


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / lengths(vectors)[..., None])
