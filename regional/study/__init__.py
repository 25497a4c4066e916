"""Studies: their settings, the fit, the atlas and its file, and validation."""
