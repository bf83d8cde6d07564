"""A made-up plant, dated from today, built through the same writers as any other."""
