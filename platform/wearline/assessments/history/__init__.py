"""From records to lives, and from a life to the `History` that a plugin is given."""
