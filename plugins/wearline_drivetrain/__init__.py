"""Loads and lives in drive lines."""
