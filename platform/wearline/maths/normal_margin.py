"""Reliability from a margin between normal load and strength."""
