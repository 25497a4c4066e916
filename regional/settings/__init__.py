"""The settings of study.toml."""
