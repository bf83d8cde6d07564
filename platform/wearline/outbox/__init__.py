"""The one way to follow a change: writers post to the outbox, and each consumer works off its own entries."""
