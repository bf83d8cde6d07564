"""The way every record is written: one transaction, keyed records, dated values and stale marks."""
