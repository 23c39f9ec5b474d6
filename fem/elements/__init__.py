"""The girder laid on its mesh, and the unknowns of its elements."""
