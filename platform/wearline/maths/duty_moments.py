"""Moments of a varying load."""
