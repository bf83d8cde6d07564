"""The asset tree, positions, nameplates and meters."""
