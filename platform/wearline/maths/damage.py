"""The account of damage used."""
