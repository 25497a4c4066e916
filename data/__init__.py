"""Scripts that compute the bundled examples from their source records."""
