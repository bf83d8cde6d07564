"""Residual-life conclusions that an engineer signs."""
