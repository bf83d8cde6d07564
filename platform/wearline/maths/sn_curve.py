"""The S-N curve."""
