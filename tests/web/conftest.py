import asyncio
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from field_unit.simulator.vrs_caster import MOUNT, USER, VrsCaster
from tests.background import free_port, when_listening
from tests.handhelds import Api, Phone
from tests.units import PASSWORD, profile


@pytest.fixture
def caster_port(background):
    return background.start(VrsCaster(PASSWORD).listening(0))


@pytest.fixture
def served(unit):
    """Starts a unit with its page. It has the client of its API as `api`."""

    def start(settings="", page="", **scenario):
        port = free_port()
        own = unit("rover", f"{settings}\n[page]\nport = {port}\n{page}", **scenario)
        own.start().api = Api(port)
        when_listening(port)
        return own

    return start


@pytest.fixture
def rover(served, caster_port, monkeypatch):
    """Fixed on a VRS, with the empty job `site` open."""
    monkeypatch.setenv("FIELD_UNIT_NTRIP_PASSWORD", PASSWORD)
    own = served('[rover]\ncorrections = ["net"]\n' + profile("net", caster_port, MOUNT, USER))
    own.api.post("jobs", name="site", crs="TM33")
    own.api.put("pole", rule="detail-network-rtk", antenna_height=2)
    own.api.when(lambda now: now["epoch"]["fix"] == "fixed")
    return own


@pytest.fixture(scope="session")
def _chromium(program):
    """Playwright leaves its own loop marked as running, which would keep ours from running in
    later tests. So this gives the browser, and a context in which it may be used."""
    with sync_playwright() as playwright:
        its_loop = asyncio.get_running_loop()

        @contextmanager
        def in_use():
            asyncio._set_running_loop(its_loop)
            try:
                yield
            finally:
                asyncio._set_running_loop(None)

        with in_use():
            browser = playwright.chromium.launch(
                executable_path=program("chromium"), args=["--disable-gpu"]
            )
        yield browser, in_use
        asyncio._set_running_loop(its_loop)  # for Playwright to stop; it clears this itself


@pytest.fixture
def phone(_chromium, clock):
    """Opens the page in Chromium. A script's error, or a request elsewhere, fails the test."""
    (browser, in_use), phones = _chromium, []

    def pick_up(own, language="en", width=360, height=740):
        size, touch = {"width": width, "height": height}, {"has_touch": True, "is_mobile": True}
        context = browser.new_context(viewport=size, locale=language, **touch)
        phones.append(Phone(context.new_page(), own.api.port, language))
        return phones[-1]

    with clock.in_a_thread(), in_use():
        yield pick_up
        clock.followers.clear()
        for each in phones:
            each.page.context.close()
    assert [fault for each in phones for fault in each.faults] == []
