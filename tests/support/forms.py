"""A form left open in a tab, which is sent as a browser would send it."""

import html
import re
from urllib.parse import urljoin

from wearline.ui.stale_forms.inputs import UntouchedInputs


def post_forms(response):
    """The HTML of each form on a page that is sent by POST."""
    return re.findall(r'<form\b[^>]*method="post".*?</form>', response.getvalue().decode(errors="replace"), re.S)


class Tab:
    """The form at `url` that has the input `holding`, or else the page's first guarded one."""

    def __init__(self, client, url, holding="as_shown"):
        self.client, self.url, self.holding = client, url, holding
        self._show(client.get(url))
        assert self.values, f"{url} has no form with {holding}"

    def __getitem__(self, name):
        return ",".join(self.values[name])

    def save(self, **typed):
        """Whether it went through. None clears a box. If not, the tab holds the form that came back."""
        values = {name: value for name, value in (self.values | typed).items() if value is not None}
        response = self.client.post(self.action, values, follow=True)
        assert response.status_code == 200
        self._show(response)
        return bool(response.redirect_chain)

    def _show(self, response):
        form = next((one for one in post_forms(response) if f'{self.holding}"' in one), "")
        action = re.match(r'<form[^>]* action="([^"]*)"', form)
        self.action = urljoin(self.url, html.unescape(action[1])) if action else self.url
        self.values, self.text = UntouchedInputs(form).values, html.unescape(response.text)
