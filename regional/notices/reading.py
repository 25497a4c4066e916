"""Notices about reading files."""
