"""Distances on a spherical Earth."""

import numpy as np
from numpy.typing import ArrayLike

from tirante.arrays import FloatArray

RADIUS_KM = 6371.0


def distance_km(lat: ArrayLike, lon: ArrayLike, to_lat: ArrayLike, to_lon: ArrayLike) -> FloatArray:
    """Along the great circle. The arguments broadcast."""
    a, b = np.radians(lat), np.radians(to_lat)
    across = np.sin(np.radians(np.subtract(to_lon, lon)) / 2) ** 2
    haversine = np.sin((b - a) / 2) ** 2 + np.cos(a) * np.cos(b) * across
    return np.asarray(2 * RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def in_space_km(lat: FloatArray, lon: FloatArray) -> FloatArray:
    """Points as x, y and z from the Earth's centre, where near points keep their distances."""
    north, east = np.radians(lat), np.radians(lon)
    axes = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return np.asarray(RADIUS_KM * np.column_stack(axes))
