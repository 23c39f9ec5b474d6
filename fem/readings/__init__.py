"""What is read from an equilibrium: gauges, cracks and recorded steps."""
