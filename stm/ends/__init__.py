"""The checks of a girder's ends."""
