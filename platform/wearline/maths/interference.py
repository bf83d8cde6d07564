"""The interference of load and strength."""
