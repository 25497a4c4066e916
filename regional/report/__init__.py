"""Plots, pages, GIS and office exports, and their translations."""
