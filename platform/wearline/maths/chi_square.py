"""The chi-square bound on a mean life."""
