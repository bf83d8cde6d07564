from django.core.handlers.wsgi import WSGIHandler

from wearline.config.boot import start_django

start_django()
application = WSGIHandler()
