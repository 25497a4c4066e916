"""Rasters, vectors and workbooks, and the safe writing of a folder of results."""
