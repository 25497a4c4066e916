"""Durations: disaggregation, scaling, equations and design storms."""
