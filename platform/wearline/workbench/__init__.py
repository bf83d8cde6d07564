"""Any method as a form, the reference pages, and machines made from templates."""
