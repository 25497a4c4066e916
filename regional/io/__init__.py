"""One reader per format. All return the same few tables."""
