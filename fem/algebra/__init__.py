"""The stiffness matrix: its storage and its Cholesky factor."""
