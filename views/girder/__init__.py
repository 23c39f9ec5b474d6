"""Scenes of the analysed girder."""
