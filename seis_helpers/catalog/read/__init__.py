"""From bytes to a table, and from the table to events."""

from .reader import read_catalog

__all__ = ["read_catalog"]
