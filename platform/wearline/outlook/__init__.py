"""What will not last until a date, and how earlier forecasts turned out."""
