"""Strength against load."""
