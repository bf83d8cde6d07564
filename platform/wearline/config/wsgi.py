"""For gunicorn: `wearline.config.wsgi:application`."""

from django.core.handlers.wsgi import WSGIHandler
from django.db import connections

from wearline.config import boot

boot.start_django()
boot.migrate()
connections.close_all()
application = WSGIHandler()
