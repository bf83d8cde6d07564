"""The Reliability dashboard, and the monthly totals that the workers keep for it."""
