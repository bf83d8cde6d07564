"""Indicators from the repair log, life laws, and models of whole machines."""
