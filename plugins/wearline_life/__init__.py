"""The `life` family."""
