"""The load rating of a simple span."""
