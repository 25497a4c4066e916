"""Notices about a gauge's maxima, and the reasons that quality control gives."""
