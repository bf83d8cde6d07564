"""The trend forecaster, for any part type whose points drift toward a limit."""
