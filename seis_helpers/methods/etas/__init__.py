"""ETAS: a steady background, and earthquakes that each trigger aftershocks."""
