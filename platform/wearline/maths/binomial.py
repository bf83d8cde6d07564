"""The exact binomial bound."""
