"""The study of one gauge."""
