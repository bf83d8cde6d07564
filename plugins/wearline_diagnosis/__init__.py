"""The likeliest fault, given the signs."""
