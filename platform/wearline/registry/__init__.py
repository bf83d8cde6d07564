"""Finds plugins, and runs them in a child process so that a faulty one costs only its own results."""
