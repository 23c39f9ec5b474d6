"""The shear methods, each applying one source's formulas at a section."""
