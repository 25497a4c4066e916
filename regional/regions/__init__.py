"""Homogeneous regions: tests, clustering, growth curves and their simulation."""
