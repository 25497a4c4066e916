"""Notices about a network, its fit and its validation."""
