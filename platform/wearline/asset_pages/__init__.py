"""The forms for assets, their moves, meters and horizons."""
