"""The asset tree, nameplates and meters; and the way every record is written."""
