"""The terminal's language: what chooses it, what follows it, and what never does."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from field_unit.cli.terminal.output import say
from field_unit.job.storing import IfExists
from tests.wire import BASE, KONYA, moved, outputs, stream

VARIABLES = ("FIELD_UNIT_LANGUAGE", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
DETAIL = "--receiver log --rule detail-rtk --antenna-height 2 --base-xyz={},{},{}".format(*BASE)
MOVE = "base move site 1 --antenna-height 0.1 --ecef={},{},{}".format(*BASE)
CODE = "road to farm"
ENGLISH = re.compile(
    r"(?<![\w-])(the|and|or|of|to|is|for|with|from|not|points?|height|antenna|compliant|pass"
    r"|fail|unknown|fixed|replayed|imported|measured|unchecked|limit|epochs?|min|art|warning)\b",
    re.IGNORECASE,
)


@pytest.fixture
def turkish(monkeypatch):
    monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")


def stand_at(place=KONYA, **how):
    Path("log").write_bytes(stream(outputs(5, place=place, **how)))


@pytest.mark.parametrize(
    ("environment", "first_word"),
    [
        ({}, "Usage:"),
        ({"LANG": "tr_TR.UTF-8"}, "Kullanım:"),
        ({"LANG": "de_DE.UTF-8"}, "Usage:"),
        ({"LANG": "en_GB.UTF-8", "LC_MESSAGES": "tr_TR"}, "Kullanım:"),
        ({"LC_MESSAGES": "tr_TR", "LC_ALL": "C"}, "Usage:"),
        ({"LANG": "en_GB.UTF-8", "LANGUAGE": "de:tr:en"}, "Kullanım:"),
        ({"LC_ALL": "tr_TR.UTF-8", "FIELD_UNIT_LANGUAGE": "en"}, "Usage:"),
        ({"LC_ALL": "C", "FIELD_UNIT_LANGUAGE": "tr"}, "Kullanım:"),
    ],
)
def test_our_own_variable_comes_before_the_locale(cli, monkeypatch, environment, first_word):
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert cli("--help").out.split()[0] == first_word


@pytest.mark.usefixtures("turkish")
def test_a_day_of_commands_is_turkish_and_leaves_a_users_words_alone(cli):
    def said(command, *arguments, code=0):
        result = cli(command, *arguments)
        assert result.code == code, result.err
        text = result.out + result.err
        ours = re.sub(r"`[^`]*`|--if-exists .*", "", text.replace(CODE, ""))
        assert ENGLISH.findall(ours) == [], text
        return text

    assert "Jeoit" in said("job new site --crs TM33")
    stand_at()
    assert "KAYDEDİLDİ 101" in said(f"measure site 101 {DETAIL} --code", CODE)
    assert "--if-exists average ya da rename" in said(f"measure site 101 {DETAIL}", code=2)
    stand_at(quality=5)
    assert "REDDEDİLDİ 102" in said(f"measure site 102 {DETAIL}", code=1)
    stand_at(moved(KONYA, east=10))
    said(f"measure site 102 {DETAIL}")
    said("hidden site 103 101 102 --distances 8,6 --side left")
    assert "Açıklık açısı" in said("inverse site 101 102")
    assert "Çevre" in said("area site 101 102 103")
    said("points edit site 102 --antenna-height 1,8 --code", CODE)
    for command in ("points list site", "points show site 101", "history site"):
        assert CODE in said(command)
    said("points show site 103")
    said("base list site")
    *_, taped_without_a_height, conclusion = said(MOVE).splitlines()
    assert taped_without_a_height.split()[3:7] == ["-", "+0.000", "+0.000", "-"]
    assert "--apply ekleyin" in conclusion
    assert "3 nokta yazıldı" in said("points export site out.csv")
    assert CODE in Path("out.csv").read_text("utf-8")
    said("job new other --crs TM33")
    assert "3 noktadan 3 tanesi" in said("points import other out.csv")
    assert "103 silindi" in said("points delete site 103")
    for command in ("points list site --all", "undo site", "redo site", "audit site"):
        said(command)
    for command in ("job show site", "rules", "time 2026-03-14", "convert --geodetic=38,35,900"):
        said(command)
    said("points show site 404", code=2)


def test_json_is_the_same_in_both_languages(cli, monkeypatch):
    cli("job new site --crs TM33")
    stand_at()
    cli(f"measure site 101 {DETAIL}")
    stand_at(moved(KONYA, east=10))
    cli(f"measure site 102 {DETAIL}")
    cli("points edit site 101 --antenna-height 1.8")
    stand_at(quality=5)
    for command in (
        f"measure site 103 {DETAIL}",
        "job show site",
        "points list site",
        "points show site 101",
        "points show site 404",
        "history site",
        "audit site",
        "inverse site 101 102",
        "base list site",
        MOVE,
        "rules",
        "convert --geodetic=38,35,900 --crs TM33",
    ):
        monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "en")
        english = cli(command, "--json")
        monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")
        turkish = cli(command, "--json")
        assert (turkish.code, turkish.json) == (english.code, english.json), command


@pytest.mark.usefixtures("turkish")
@pytest.mark.parametrize("spell", [say, lambda term: say(term).upper(), str, lambda _: "r"])
def test_a_prompt_takes_the_turkish_word_or_the_english(cli, job, monkeypatch, spell):
    stand_at()
    cli(f"measure site 101 {DETAIL}")
    unclear = ["nonsense", " ", "a"]  # "a" begins both "average" and "adlandır"
    answers, questions = [*unclear, spell(IfExists.RENAME)], []

    def answer(question, *_, **__):
        questions.append(question)
        return answers.pop(0)

    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("typer.prompt", answer)
    assert "KAYDEDİLDİ 102" in cli(f"measure site 101 {DETAIL}").out
    assert len(questions) == 4
    assert "rename" not in questions[0]


@pytest.mark.usefixtures("turkish")
def test_a_report_follows_the_terminal_unless_told_otherwise(cli, job):
    cli("points export site ours.html")
    cli("points export site theirs.html --language en")
    assert 'lang="tr"' in Path("ours.html").read_text("utf-8")
    assert 'lang="en"' in Path("theirs.html").read_text("utf-8")


@pytest.mark.usefixtures("turkish")
@pytest.mark.parametrize(
    ("encoding", "words"),
    [("ascii", "BOHHBUY 2018"), ("iso-8859-9", "BÖHHBÜY 2018")],
)
def test_output_survives_a_narrow_encoding(encoding, words):
    result = subprocess.run(
        [sys.executable, "-m", "field_unit", "rules"],
        env=os.environ | {"PYTHONIOENCODING": encoding},
        capture_output=True,
        encoding=encoding,
        check=True,
    )
    assert result.stdout.startswith(words)
    assert ">= 5" in result.stdout
    assert "?" not in result.stdout
