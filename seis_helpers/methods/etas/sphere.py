"""Points on the globe as unit vectors.

Distances here are straight lines through the Earth. The area within such a distance r is exactly
π r², so a density that is written for a plane holds on the globe as it stands. Up to 1,000 km,
r is within 0.1% of the distance along the surface.
"""

import numpy as np
from scipy.spatial import KDTree

from ..._checks import Floats
from .._events import EARTH_RADIUS_KM, unit_vectors

DIAMETER = 2 * EARTH_RADIUS_KM


def degrees(points: Floats) -> tuple[Floats, Floats]:
    """Give the longitudes and latitudes of unit vectors."""
    x, y, z = points.T
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))


def bandwidths(points: Floats, neighbors: int = 5, least: float = 5.0) -> Floats:
    """Give each point's distance in km to its fifth (or other) neighbor, and at least ``least``."""
    rank = min(neighbors + 1, len(points))  # the nearest is the point itself
    return np.maximum(KDTree(points).query(points, k=[rank])[0][:, 0] * EARTH_RADIUS_KM, least)


def compass(points: Floats) -> tuple[Floats, Floats]:
    """Give the unit vectors that point east and north from each point."""
    longitude = np.arctan2(points[:, 1], points[:, 0])
    east = np.column_stack([-np.sin(longitude), np.cos(longitude), np.zeros(len(points))])
    return east, np.cross(points, east)


def displace(points: Floats, km: Floats, generator: np.random.Generator) -> Floats:
    """Move each point by ``km`` in a random direction."""
    angle = 2 * np.arcsin(np.minimum(km / DIAMETER, 1))[:, None]
    bearing = generator.uniform(0, 2 * np.pi, (len(points), 1))
    east, north = compass(points)
    heading = np.sin(bearing) * east + np.cos(bearing) * north
    return np.cos(angle) * points + np.sin(angle) * heading


def even_points(bounds: tuple[float, ...], n: int, generator: np.random.Generator) -> Floats:
    """Scatter points evenly by area over ``(west, south, east, north)``."""
    west, south, east, north = bounds
    height = generator.uniform(*np.sin(np.radians([south, north])), n)
    return unit_vectors(generator.uniform(west, east, n), np.degrees(np.arcsin(height)))
