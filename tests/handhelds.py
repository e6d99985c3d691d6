"""Two ways to use a unit's page: through its API, and through a browser the size of a phone."""

import json
import os
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from field_unit.language.page_strings import page_strings
from tests.background import LOOPBACK, PATIENCE_SECONDS, eventually


class Reply(NamedTuple):
    status: int
    headers: dict
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Api:
    def __init__(self, port):
        self.port, self.headers = port, {}

    def request(self, method, path, body=None, **headers):
        body = json.dumps(body).encode() if isinstance(body, dict) else body
        with closing(HTTPConnection(LOOPBACK, self.port, timeout=PATIENCE_SECONDS)) as connection:
            connection.request(method, path, body, self.headers | headers)
            reply = connection.getresponse()
            return Reply(reply.status, dict(reply.headers), reply.read())

    def call(self, method, path, body=None, status=200, **query):
        reply = self.request(method, f"/api/{path}?{urlencode(query)}", body)
        assert reply.status == status, reply.body
        return reply.json

    def get(self, path, **query):
        return self.call("GET", path, **query)

    def post(self, path, **body):
        return self.call("POST", path, body)

    def put(self, path, **body):
        return self.call("PUT", path, body)

    def refusal(self, method, path, body=None, **query):
        return self.call(method, path, body, 400, **query)["error"]

    def when(self, condition):
        def met():
            with suppress(ConnectionError, TypeError):
                return condition(status := self.get("status")) and status

        return eventually(met)

    def begin(self, name, stake=False, **pole):
        pole, seen = {"name": name, "antenna_height": 2} | pole, self.get("status")["stays"]
        return self.post("stay/measure", pole=pole, seen=seen, stake=stake)["stays"]

    def outcome(self):
        return self.when(lambda now: now["stay"]["state"] not in ("running", "saving"))["stay"]

    def measure(self, name, **pole):
        self.begin(name, **pole)
        return self.outcome()

    def names(self, job="site"):
        return [row[1] for row in self.get(f"jobs/{job}/points")["rows"] if len(row) > 1]


class Phone:
    """Finds things by their words in the catalogue, as a surveyor would."""

    def __init__(self, page, port, language):
        self.page, self.language, self.faults = page, language, []
        self._url = f"http://{LOOPBACK}:{port}/"
        page.set_default_timeout(1000 * PATIENCE_SECONDS)
        page.on("pageerror", lambda error: self.faults.append(error.stack))
        page.on("console", self._note)
        page.on("request", lambda r: r.url.startswith(self._url) or self.faults.append(r.url))

    def _note(self, message):
        if not message.text.startswith("Failed to load resource"):  # a refusal, or a lost link
            self.faults.append(message.text)

    def words(self, key, **values):
        section, name = key.split(".")
        return page_strings(self.language)[section][name].format(**values)

    def open(self, screen):
        self.page.goto(f"{self._url}#{screen}")

    def field(self, name):
        return self.page.locator(f"[name={name}]:visible").first

    def type(self, **fields):
        for name, text in fields.items():
            self.field(name).fill(text)

    def choose(self, **fields):
        for name, value in fields.items():
            self.field(name).select_option(value)

    def control(self, key, **values):
        words = self.page.get_by_text(self.words(key, **values), exact=True)
        return words.and_(self.page.locator("main :is(button, a, summary):visible")).first

    def tap(self, key, **values):
        self.control(key, **values).tap()

    def sees(self, key, **values):
        self.reads(self.words(key, **values))

    def reads(self, text):
        self.page.get_by_text(text).filter(visible=True).first.wait_for()

    def finds(self, selector):
        self.page.locator(selector).first.wait_for()

    def look(self, name):
        """Nothing may need scrolling sideways. With FIELD_UNIT_SHOTS set, a picture is kept."""
        widths = "[document.body, document.querySelector('main')].map((e) => e.scrollWidth)"
        assert max(self.page.evaluate(widths)) <= self.page.viewport_size["width"], name
        if folder := os.environ.get("FIELD_UNIT_SHOTS"):
            self.page.wait_for_timeout(400)
            self.page.screenshot(path=Path(folder) / f"{self.language}-{name}.png")
