"""Scatter, regression and random loads."""
