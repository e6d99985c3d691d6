"""Help is whole in both languages, and quick because it imports little."""

import os
import re
import subprocess
import sys
from functools import cache
from importlib import import_module

import pytest
import typer

from field_unit import __version__
from field_unit.cli import main
from field_unit.cli.arguments import parsing

HEAVY = {"aiohttp", "asyncio", "ezdxf", "jinja2", "numpy", "pyubx2", "rich", "serial"}
FOR_A_JOB = {"pydantic", "pyproj", "sqlite3"}
ENGLISH = re.compile(
    r"\b(the|an|and|or|of|to|is|it|its|for|with|from|if|not|default|required|usage|options?"
    r"|arguments?|commands?|show|file|job|name|text|path|source)\b",
    re.IGNORECASE | re.ASCII,
)


@cache
def commands():
    """Every command and group, by what is typed to reach it."""
    found = {name: parsing.load(name, *row) for name, row in main._COMMANDS.items()}
    for name, group in list(found.items()):
        members = getattr(group, "commands", {})
        found |= {f"{name} {member}": command for member, command in members.items()}
    return found


def imported_by(command, language="tr"):
    script = (
        "import sys; from field_unit.cli.main import run\n"
        "assert run(sys.argv[1:]) == 0; print(*sys.modules, file=sys.stderr)"
    )
    result = subprocess.run(
        [sys.executable, "-c", script, *command.split()],
        env=os.environ | {"FIELD_UNIT_LANGUAGE": language},
        capture_output=True,
        text=True,
        check=True,
    )
    return set(result.stderr.split())


def english_in(page):
    """What is typed stays English: commands, flags, choices, paths, and a file's columns."""
    typed = r"`[^`]*`|(?<!\S)--\S+|\S*[|/=]\S*|\(\w+\)|^  [a-z-]+  |field-unit[a-z -]*"
    columns = r"\b[a-z]+,\s*(?:[a-z]+,\s*)+[a-z]+\b"
    prose = re.sub(f"{typed}|{columns}", " ", page, flags=re.MULTILINE)
    return [word for word in re.findall(r"\w+", prose) if ENGLISH.fullmatch(word)]


def flags_in(page):
    return re.findall(r"^  (--[\w-]+)", page.split("\n\n")[-1], re.M)


def test_every_page_of_help_is_turkish(cli, monkeypatch):
    for path in ("", *commands()):
        monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "en")
        english = cli(f"{path} --help").out
        monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")
        turkish = cli(f"{path} --help")
        assert (turkish.code, english_in(turkish.out)) == (0, []), path
        assert english_in(english), path
        assert turkish.out.startswith(f"Kullanım: field-unit {path}")
        assert flags_in(turkish.out) == flags_in(english)


def test_a_page_shows_placeholders_defaults_ranges_and_what_is_required(cli, monkeypatch):
    monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")
    page = " ".join(cli("measure --help").out.split())
    assert page.startswith("Kullanım: field-unit measure [SEÇENEKLER] İŞ AD Bir noktayı ölçer")
    for words in ("--receiver KAYNAK", "[zorunlu]", "[varsayılan: 1]", "[300 ile 4000000 arası]"):
        assert words in page
    assert "--technique vrs|fkp|mac" in page
    assert "[SEÇENEKLER] İŞ AD...\n" in cli("area --help").out
    assert "[SEÇENEKLER] [KURAL]\n" in cli("rules --help").out


def test_everything_that_help_lists_is_explained():
    unexplained = [
        (path, each.name)
        for path, command in commands().items()
        for each in (command, *command.params)
        if not each.help and not each.hidden
    ]
    assert unexplained == []


def test_a_summary_stands_only_in_the_table():
    for name, (module, summary) in main._COMMANDS.items():
        found = getattr(import_module(f"field_unit.cli.{module}"), name)
        own = found.info.help if isinstance(found, typer.Typer) else found.__doc__
        assert summary not in str(own), name


def test_the_first_page_lists_every_command_under_a_heading(cli):
    page = cli("").out
    assert page == cli("--help").out
    assert re.findall(r"^  ([a-z]+)  ", page, re.M) == list(main._COMMANDS)
    assert "\nOffice:\n  rinex " in page


def test_the_version(cli):
    assert cli("--version") == (0, f"field-unit {__version__}\n", "")


@pytest.mark.parametrize("language", ["en", "tr"])
@pytest.mark.parametrize("command", ["--help", "--version"])
def test_the_first_page_and_the_version_import_no_command(command, language):
    modules = imported_by(command, language)
    assert not modules & (HEAVY | FOR_A_JOB | {"typer"})
    assert not modules & {f"field_unit.cli.{module}" for module, _ in main._COMMANDS.values()}


@pytest.mark.parametrize("command", ["job new", "base start", "check", "convert", "rules"])
def test_a_commands_help_does_not_import_its_work(command):
    assert not imported_by(f"{command} --help") & (HEAVY | FOR_A_JOB)


@pytest.mark.parametrize(
    "command", ["history site", "audit site", "points list site", "job show site", "measure --help"]
)
def test_a_simple_command_imports_no_more_than_a_job_needs(job, command):
    assert not imported_by(command) & HEAVY
