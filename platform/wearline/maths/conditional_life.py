"""Life left to a part that is known to be sound."""
