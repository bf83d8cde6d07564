"""What tests and trials show about reliability."""
