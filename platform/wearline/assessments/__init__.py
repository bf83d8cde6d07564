"""From records to a History, through a plugin, to a stored Assessment."""
