"""Any method as a form."""
