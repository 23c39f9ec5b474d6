"""The laws of concrete, steel and bond."""
