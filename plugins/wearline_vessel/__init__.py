"""The `vessel` family."""
