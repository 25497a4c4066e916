"""Durations, annual maxima, peaks, quality control and screening tests."""
