"""What a browser sends for a piece of a form that nobody has touched.

It is read from the HTML, so it holds for every widget, however many inputs it is made of.
"""

from html.parser import HTMLParser

Inputs = dict[str, list[str]]
"""The values that are sent under each input's name."""


class UntouchedInputs(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.values: Inputs = {}
        self.hidden: set[str] = set()
        self._select, self._textarea, self._has_choice, self._is_multiple = "", "", False, False
        self._template_depth = 0
        self.feed(html)
        self.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {key: value or "" for key, value in attrs}
        name = given.get("name", "")
        self._template_depth += tag == "template"
        if self._template_depth:
            return
        if tag == "input" and name:
            self._input(name, given)
        elif tag == "textarea" and name:
            self._textarea = name
            self.values.setdefault(name, []).append("")
        elif tag == "select" and name:
            self._select, self._has_choice, self._is_multiple = name, False, "multiple" in given
            self.values.setdefault(name, [])
        elif tag == "option" and self._select:
            self._option(given.get("value", ""), is_selected="selected" in given)

    def handle_endtag(self, tag: str) -> None:
        self._template_depth -= tag == "template"
        if tag == "textarea" and self._textarea:
            texts = self.values[self._textarea]
            texts[-1] = texts[-1].removeprefix("\n")
        if tag in ("select", "textarea"):
            self._select = self._textarea = ""

    def handle_data(self, data: str) -> None:
        if self._textarea:
            self.values[self._textarea][-1] += data

    def _input(self, name: str, given: dict[str, str]) -> None:
        kind = given.get("type", "text")
        if kind in ("file", "submit", "button"):
            return
        values = self.values.setdefault(name, [])
        if kind == "hidden":
            self.hidden.add(name)
        if kind not in ("checkbox", "radio"):
            values.append(given.get("value", ""))
        elif "checked" in given:
            values.append(given.get("value", "on"))

    def _option(self, value: str, *, is_selected: bool) -> None:
        values = self.values[self._select]
        if self._is_multiple:
            values += [value] if is_selected else []
        elif not self._has_choice:  # With none selected, the first is sent.
            values.append(value)
        elif is_selected:
            values[-1] = value
        self._has_choice = True


def are_alike(one: Inputs, other: Inputs) -> bool:
    """Alike but for what browsers change: line ends, and whether blank inputs are sent."""
    return _tidied(one) == _tidied(other)


def _tidied(inputs: Inputs) -> Inputs:
    texts = {name: [value.replace("\r\n", "\n").strip() for value in values] for name, values in inputs.items()}
    return {name: values for name, values in texts.items() if any(values)}
