"""People, their roles on each site, and signing in."""
