"""Any strut-and-tie model: its file, forces, nodes and checks."""
