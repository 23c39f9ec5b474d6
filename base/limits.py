"""How large an input may be. Each limit lies well above real use, and is checked before any work starts."""

FILE_BYTES = 2_000_000
TABLE_BYTES = 20_000_000
MESH_BYTES = 100_000_000
NESTING = 20
TEXT_CHARACTERS = 10_000
ELEMENTS = 200_000
STEEL_LINES = 10_000
PATH_POINTS = 1_000
STAGES = 1_000
MOVING_LOADS = 10_000
TABLES = 1_000
OPENINGS = 100
SUPPORTS = 100
VOIDS = 20
PROBLEMS_SHOWN = 50
DEPTH = 10_000.0  # mm

TOLERANCE = 0.1  # mm by which steel, a plate or a point may lie outside the concrete
LEAST_CONCRETE = 1.0  # mm: the smallest opening, plate, or gap between openings
