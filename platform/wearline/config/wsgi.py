"""For gunicorn: `wearline.config.wsgi:application`."""

from django.core.handlers.wsgi import WSGIHandler
from django.db import connections
from django.utils.module_loading import import_string

from wearline.config import boot

boot.start_django()
boot.migrate(import_string("wearline.operations.backup.back_up_before_upgrade"))
connections.close_all()
application = WSGIHandler()
