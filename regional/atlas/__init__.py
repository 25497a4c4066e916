"""The atlas that users hold: its queries, maps, file and examples."""
