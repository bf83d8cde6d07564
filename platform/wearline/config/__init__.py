"""Settings, routes and the Celery application: how the parts are wired together."""
