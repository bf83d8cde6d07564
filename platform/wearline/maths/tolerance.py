"""The tolerance factor of a normal sample."""
