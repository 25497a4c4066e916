"""L-moments and distributions."""
