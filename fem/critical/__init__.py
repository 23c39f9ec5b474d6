"""The critical shear crack: where it may run, what crosses it, and what it can carry."""
