"""Two ways to use a unit's page: through its API, and through a browser the size of a phone."""

import json
import os
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from playwright.sync_api import Error as PlaywrightError

from field_unit.web.routes import live
from field_unit.web.strings import served_strings
from tests.background import LOOPBACK, PATIENCE_SECONDS, eventually
from tests.clock import current_clock

_COUNTING = """
window.taps = 0; window.keys = 0;
addEventListener("pointerdown", () => (window.taps += 1), true);
addEventListener("beforeinput", () => (window.keys += 1), true);
"""
_HAS_THE_WHOLE_JOB = """async () => {
  const { job } = await import("/page/core/job.js");
  return job.entry === (await (await fetch("/api/status")).json()).open_job.entry;
}"""
_ON_THE_MAP = """async ([easting, northing]) => {
  const { camera } = await import("/page/parts/field/camera.js");
  return { x: camera.view.x(easting), y: camera.view.y(northing) };
}"""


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
        absent = ConnectionError, TypeError
        return eventually(lambda: self.get("status"), condition, ignoring=absent)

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
    """Finds things by their words in the catalogue, as a surveyor would.

    The page follows the test's clock (see page_clock.js). So wait with `shown` or `until`, which
    let time pass; in Playwright's own waits it stands still.
    """

    def __init__(self, page, port, language):
        self.page, self.language, self.faults = page, language, []
        self._url, self._gets_statuses = f"http://{LOOPBACK}:{port}/", True
        page.add_init_script(path=Path(__file__).with_name("page_clock.js"))
        page.set_default_timeout(1000 * PATIENCE_SECONDS)
        page.on("pageerror", lambda error: self.faults.append(error.stack))
        page.on("console", self._note)
        page.add_init_script(_COUNTING)
        page.on("request", lambda r: r.url.startswith(self._url) or self.faults.append(r.url))
        current_clock().followers.append(self._catch_up)

    def _catch_up(self):
        now = current_clock().time()
        sent_by = now - 1.1 * live.PUSH_SECONDS if self._gets_statuses else None
        try:
            times = {"unitSeconds": now, "sentBy": sent_by}
            self.page.evaluate("(times) => window.catchUpWithUnit?.(times)", times)
        except PlaywrightError as error:
            if "navigat" not in error.message:  # the next page starts from the unit's time anyway
                raise

    def lose_statuses(self):
        """From now on, a request for the pushed statuses is never answered."""
        self._gets_statuses = False
        self.page.route("**/api/events*", lambda _: None)

    def _note(self, message):
        if not message.text.startswith("Failed to load resource"):  # a refusal, or a lost link
            self.faults.append(message.text)

    def words(self, key, **values):
        section, name = key.split(".")
        return served_strings(self.language)[section][name].format(**values)

    def open(self, screen):
        self.page.goto(f"{self._url}#{screen}")

    def field(self, name):
        return self.shown(self.page.locator(f"[name={name}]"))

    def type(self, **fields):
        for name, text in fields.items():
            self.field(name).fill(text)

    def choose(self, **fields):
        for name, value in fields.items():
            self.until(self.field(name).locator(f"option[value='{value}']").count)
            self.field(name).select_option(value)

    def control(self, key, **values):
        words = self.page.get_by_text(self.words(key, **values), exact=True)
        return self.shown(words.and_(self.page.locator("main :is(button:enabled, a, summary)")))

    def tap(self, key, **values):
        self.control(key, **values).tap()

    def saved(self, key, **values):
        link = self.control(key, **values)
        with self.page.expect_download() as download:
            link.tap()
        return Path(download.value.path()).read_bytes()

    def tap_map(self, easting, northing):
        """It must be in sight, and under no card."""
        self.until(lambda: self.page.evaluate(_HAS_THE_WHOLE_JOB))
        self.finds(".map[aria-busy=false]")
        place = self.page.evaluate(_ON_THE_MAP, [easting, northing])
        self.page.get_by_role("img", name=self.words("screen.map")).tap(position=place)

    @property
    def effort(self):
        """The taps and the typing that the page itself has felt since it was loaded."""
        return tuple(self.page.evaluate("[taps, keys]"))

    def sees(self, key, **values):
        self.reads(self.words(key, **values))

    def reads(self, text):
        self.shown(self.page.get_by_text(text))

    def finds(self, selector):
        return self.shown(self.page.locator(selector))

    def button(self, name, role="button"):
        return self.shown(self.page.get_by_role(role, name=name))

    def shown(self, locator):
        """The first match that is visible, once there is one."""
        visible = locator.filter(visible=True).first
        self.until(visible.count, wanted=locator)
        return visible

    def until(self, look, condition=bool, wanted=None):
        def context():
            text = self.page.locator("body").inner_text()
            return f"Wanted: {wanted or look}\nFaults: {self.faults}\nThe page said:\n{text}"

        return eventually(look, condition, context=context)

    def look(self, name):
        """Nothing may need scrolling sideways."""
        widths = "[document.body, document.querySelector('main')].map((e) => e.scrollWidth)"
        assert max(self.page.evaluate(widths)) <= self.page.viewport_size["width"], name
        self.keep_picture(name, self.page)

    def keep_picture(self, name, page):
        """Only with FIELD_UNIT_SHOTS set."""
        if folder := os.environ.get("FIELD_UNIT_SHOTS"):
            current_clock().sleep(0.4)
            page.screenshot(path=Path(folder) / f"{self.language}-{name}.png", full_page=True)
