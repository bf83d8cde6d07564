"""Fatigue and creep of turbine parts."""
