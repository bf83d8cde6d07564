"""Makes the trend forecaster's weights from simulated fleets: `python -m training`. See docs/forecast.md."""
