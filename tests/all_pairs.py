"""Nearest neighbors by their definition, for tests and benchmarks to compare with."""

import numpy as np


def all_pairs(catalog, b=1.0, d=1.6, min_distance=0.1, look_back=np.inf):
    """Give each event's parent and log10 proximity. The catalog must be in order of time."""
    ticks = catalog["time"].to_numpy().astype("datetime64[us]").astype(np.int64)
    lon, lat = np.radians(catalog[["longitude", "latitude"]].to_numpy().T)
    cos, size = np.cos(lat), b * catalog["magnitude"].to_numpy()
    parent, proximity = np.full(ticks.size, -1), np.full(ticks.size, np.nan)
    for j, stop in enumerate(ticks.searchsorted(ticks)):
        days = (ticks[j] - ticks[:stop]) / 864e8
        across = cos[:stop] * cos[j] * np.sin((lon[:stop] - lon[j]) / 2) ** 2
        haversine = np.minimum(np.sin((lat[:stop] - lat[j]) / 2) ** 2 + across, 1)
        km = np.maximum(2 * 6371.227 * np.arcsin(np.sqrt(haversine)), min_distance)
        km[(km == 0) | (days > look_back)] = np.inf
        values = np.log10(days / 365.25) + d * np.log10(km) - size[:stop]
        if stop and np.isfinite(values[nearest := values.argmin()]):
            parent[j], proximity[j] = nearest, values[nearest]
    return parent, proximity
