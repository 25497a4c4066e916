"""Notices about regional tests, ratios between durations, and equations."""
