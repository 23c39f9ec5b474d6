"""What a finished history means: peak, mode and warnings."""
