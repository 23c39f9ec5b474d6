"""Finding one equilibrium."""
