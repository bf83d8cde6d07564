"""The pages of the phone, and those on which an engineer makes rounds and labels."""
