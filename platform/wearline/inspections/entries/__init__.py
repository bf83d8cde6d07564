"""What is recorded on a part besides readings: the entries that its type declares, and its drawing."""
