"""The track record: what would have been forecast from the records then at hand, against what happened."""
