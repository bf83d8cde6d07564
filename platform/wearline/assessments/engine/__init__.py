"""The worker: priors, plugins' answers, the status rules and storing."""
