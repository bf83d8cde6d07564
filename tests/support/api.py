"""The REST API as a program calls it."""

from django.test import Client

from wearline.api import tokens
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change


class Caller:
    """A program with a token. Each call checks the status, and gives the JSON."""

    def __init__(self, user):
        self.user, self.secret = user, tokens.new_secret()
        with changing(None, Change.Source.COMMAND) as change:
            tokens.issue(change, user, "test", self.secret)
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {self.secret}"})

    def get(self, path, status=200, **query):
        return self._json(self.client.get(f"/api/v1/{path}", query), status)

    def items(self, path, **query):
        return self._json(self.client.get(f"/api/v1/{path}", query), 200)["items"]

    def post(self, path, body, status=200, method="post"):
        return self._json(getattr(self.client, method)(f"/api/v1/{path}", body, "application/json"), status)

    def faults(self, path, body):
        return [(error["row"], error["field"]) for error in self.post(path, body, 422)["errors"]]

    def _json(self, reply, status):
        assert reply.status_code == status, reply.text
        assert status == 200 or reply.json().keys() == {"message", "errors"}
        return reply.json()
