"""Notices about the study of one gauge."""
