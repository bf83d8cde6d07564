"""Managing people, and signing in."""
