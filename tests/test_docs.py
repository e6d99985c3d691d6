"""The manual's links and commands are real, and the two READMEs say the same."""

import re
from functools import cache
from pathlib import Path

import pytest

from field_unit.cli import main
from field_unit.cli.arguments import parsing

ROOT = Path(__file__).parents[1]
READMES = ROOT / "README.md", ROOT / "README.tr.md"
MANUAL = sorted([*ROOT.glob("docs/*.md"), *ROOT.glob("hardware/*.md")])
PAGES = [*READMES, *MANUAL]

_BLOCK = re.compile(r"(?ms)^```\w*\n(.*?)^```$")
_SPAN = re.compile(r"`([^`]+)`")
_COMMENT = re.compile(r"(?m)\s+# .*")

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def read(page):
    return page.read_text("utf-8")


def prose(text):
    return _BLOCK.sub("", text)


def links(text):
    """The targets of the relative links and images."""
    found = re.findall(r'(?:\]\(|src=")([^)"\s]+)', _SPAN.sub("", prose(text)))
    return [target for target in found if "://" not in target]


def anchors(text):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.+)", prose(text))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(text, page):
    def resolves(target):
        path, _, anchor = target.partition("#")
        file = page.parent / path if path else page
        return file.exists() and (not anchor or anchor in anchors(read(file)))

    return [target for target in links(text) if not resolves(target)]


def code_lines(text):
    """Each line of a code block without its comment, and each span, even one within a comment."""
    blocks = "".join(_BLOCK.findall(text)).replace("\\\n", " ")
    spans = _SPAN.findall(prose(text)) + _SPAN.findall(blocks)
    return [" ".join(line.split()) for line in (*_COMMENT.sub("", blocks).splitlines(), *spans)]


@cache
def top_level_command(name):
    return parsing.load(name, *main._COMMANDS[name])


def unknown_words(line):
    """The command or the options in a line that field-unit does not have.

    Prose leaves out the program's name, as in `static edit --point`. Such a line is checked if it
    begins with a command and has an option.
    """
    typed = re.match(r"(?:\$ )?(?:[A-Z_]+=\S+ )*field-unit ([^|;&>]+)", line)
    words = (typed[1] if typed else line).split()
    options = [word.partition("=")[0] for word in words if word.startswith("--")]
    if not (typed or (options and words[0] in main._COMMANDS)):
        return []
    if words[0] in ("--help", "--version", "COMMAND"):
        return []
    if words[0] not in main._COMMANDS:
        return words[:1]
    command = top_level_command(words[0])
    if hasattr(command, "commands") and words[1:] and not words[1].startswith("--"):
        if words[1] not in command.commands:
            return words[1:2]
        command = command.commands[words[1]]
    known = {flag for each in command.params for flag in (*each.opts, *each.secondary_opts)}
    return [option for option in options if option not in {"--help", *known}]


def unknown_commands(text):
    return {line: words for line in code_lines(text) if (words := unknown_words(line))}


@every_page
def test_links_and_anchors_resolve(page):
    assert broken_links(read(page), page) == []


@every_page
def test_commands_and_options_are_real(page):
    assert unknown_commands(read(page)) == {}


@pytest.mark.parametrize("readme", READMES, ids=lambda page: page.name)
def test_the_readme_links_every_page(readme):
    linked = {ROOT / target.partition("#")[0] for target in links(read(readme))}
    assert set(PAGES) - linked == {readme}


def test_the_readmes_have_the_same_links():
    english, turkish = (
        sorted(target for target in links(read(page)) if ROOT / target not in READMES)
        for page in READMES
    )
    assert english == turkish


def test_the_readmes_have_the_same_commands():
    english, turkish = (
        [line for line in code_lines(read(page)) if re.match("(make|pipx|field-unit) ", line)]
        for page in READMES
    )
    assert english[:2] == ["make demo", "make test"]
    assert english == turkish


def test_the_listed_error_codes_are_in_the_source():
    errors = read(ROOT / "docs/scripting.md").partition("## Errors")[2].partition("\n## ")[0]
    rows = re.findall(r"(?m)^\|.*", errors)[2:]
    listed = {code for row in rows for code in _SPAN.findall(row)}
    source = "".join(map(read, [*ROOT.glob("field_unit/**/*.py"), *ROOT.glob("drivers/**/*.py")]))
    assert "no_such_point" in listed
    assert {code for code in listed if f'"{code}"' not in source} == set()


def test_a_broken_link_is_found():
    text = """
[good](docs/rules.md#your-own-book) [own](#limits) [outside](https://example.org/absent.md)
[page](docs/absent.md) [anchor](docs/rules.md#absent) [own](#absent) <img src="absent.png">
"""
    broken = ["docs/absent.md", "docs/rules.md#absent", "#absent", "absent.png"]
    assert broken_links(text, READMES[0]) == broken


def test_a_wrong_command_or_option_is_found():
    text = """
`field-unit mesure site`, `field-unit points
exprot`, `static edit --crs TM33` and `field-unit rinex --no-align`

```sh
$ field-unit base move site 1 --grid=1,2,3 \\
    --aply   # --comment, and `field-unit undone`
```
"""
    found = sorted(word for words in unknown_commands(text).values() for word in words)
    assert found == ["--aply", "--crs", "exprot", "mesure", "undone"]
