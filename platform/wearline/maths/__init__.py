"""Mathematics that several plugins share. It knows nothing of Django, the SDK or the records."""
