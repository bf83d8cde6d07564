"""Machine tools and trucks."""
