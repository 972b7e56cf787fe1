"""What the notebooks share: choosing catalogs, showing results, and keeping a report."""

import sys

import lazy_loader

from .._moved import Redirect

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
sys.meta_path.append(Redirect())
