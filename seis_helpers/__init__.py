"""Helpers for a compendium of five studies in statistical seismology."""

from .catalog.clean import set_aside
from .catalog.named import load_catalog
from .catalog.read import read_catalog
from .catalog.regions import region_shape
from .catalog.selection import select
from .strain import filled_bins, strain_grid, strain_series
