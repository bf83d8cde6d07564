"""Settings and routes: how the parts are wired together."""
