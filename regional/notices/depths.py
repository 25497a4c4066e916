"""Notices about a depth at a place."""
