"""Beam theory along the span: stresses, flexure and shear."""
