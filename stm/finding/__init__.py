"""Finding a truss for a region."""
