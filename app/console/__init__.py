"""What every command shares: printing, asking and exit codes."""
