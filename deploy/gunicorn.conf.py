import os

wsgi_app = "wearline.config.wsgi:application"
bind = "127.0.0.1:8000"
workers = int(os.environ.get("WEB_CONCURRENCY", 2))
threads = 8
timeout = 120
# The database is migrated once, before the workers fork, however long that takes.
preload_app = True
