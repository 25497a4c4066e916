"""Grids, masks and interpolation between gauges."""
