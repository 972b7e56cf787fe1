"""Catalogs from event services."""

from .fetcher import fetch_catalog

__all__ = ["fetch_catalog"]
