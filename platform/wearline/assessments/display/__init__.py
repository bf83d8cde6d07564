"""Assessments in words and charts, on pages that refresh themselves."""
