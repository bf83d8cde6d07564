"""Distributions of life, load and strength."""
