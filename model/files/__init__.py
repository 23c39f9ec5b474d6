"""Girder files: reading, checking, saving, and the messages about them."""
