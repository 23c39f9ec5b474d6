"""What stands and acts at each section, and its strength in flexure."""
