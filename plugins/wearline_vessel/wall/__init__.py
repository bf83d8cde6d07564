"""The `pressure-wall` part type."""
