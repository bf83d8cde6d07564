"""Wearline: how long each part has left, and how sure that is. Only `wearline.sdk` is public."""

__version__ = "0.1.0"
