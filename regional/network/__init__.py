"""From a study's files to one screened network of gauges."""
