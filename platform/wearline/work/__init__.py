"""Work orders and preventive plans."""
