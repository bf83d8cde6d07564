"""What a browser would post from a page's form, left as it was drawn."""

from html.parser import HTMLParser

from django.http import QueryDict


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.data, self._open, self._templates = QueryDict(mutable=True), None, 0

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self._templates += tag == "template"
        if tag == "option" and self._open and "selected" in attrs:
            self._open[1] = attrs["value"]
        if self._templates or "name" not in attrs or "disabled" in attrs:
            return
        if tag == "input" and (attrs.get("type") not in ("checkbox", "radio") or "checked" in attrs):
            self.data.appendlist(attrs["name"], attrs.get("value", "on" if "checked" in attrs else ""))
        elif tag in ("select", "textarea"):
            self._open = [attrs["name"], "", tag]

    def handle_data(self, data):
        if self._open and self._open[2] == "textarea":
            self._open[1] += data.removeprefix("\n")

    def handle_endtag(self, tag):
        self._templates -= tag == "template"
        if self._open and tag == self._open[2]:
            self.data.appendlist(*self._open[:2])
            self._open = None


def as_drawn(html):
    controls = _Controls()
    controls.feed(html if isinstance(html, str) else html.content.decode())
    return controls.data
