"""Storing records, and taking them back."""
