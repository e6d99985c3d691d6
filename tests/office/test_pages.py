"""The network's report, and a session's quality report and record, in both languages."""

import re
from html import unescape
from pathlib import Path

ENGLISH = re.compile(r"\b(the|of|and|is|not|to|in|from|pass|used|compliant|simulated)\b", re.I)


def text_of(path):
    """What a reader sees, and what a screen reader is told of the drawings."""
    page = re.sub(r"(?s)<style>.*?</style>", "", Path(path).read_text())
    labels = re.findall(r'aria-label="([^"]*)"', page)
    return " ".join(unescape(" ".join([re.sub(r"<[^>]*>", " ", page), *labels])).split())


def test_the_networks_report_is_wholly_in_its_language(cli, process):
    cli("static edit site 7 --before 1.81")
    process("--language", "en")
    assert "check P1 [3], P1 [7]." in text_of("site/processing/report.html")
    process("--language", "tr")
    turkish = text_of("site/processing/report.html")
    assert "şu kurulumları kontrol edin: P1 [3], P1 [7]." in turkish
    assert ENGLISH.findall(turkish) == []


def test_a_sessions_pages_speak_both_languages(campaign):
    folder = Path("site/sessions/0003")
    english, turkish = text_of(folder / "quality.html"), text_of(folder / "kalite.html")
    assert ("N E S W" in english, "K D G B" in turkish) == (True, True)
    assert ENGLISH.findall(turkish) == []
    record = text_of(folder / "record.html")
    assert "baz uzunluğu Expected baseline 4.0 km * " in record
