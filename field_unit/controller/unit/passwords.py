"""Passwords, from the environment or a private file. No message here ever quotes one."""

import json
import os
import re
import tomllib
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.files.atomic import write_atomically
from field_unit.files.text import MEGABYTE, read_text

VARIABLE = "FIELD_UNIT_NTRIP_PASSWORD"
_MAX_LENGTH = 256


def find_password(path: Path, name: str, *, is_only_profile: bool = False) -> str:
    """The unnamed variable serves a lone profile only, so that it never reaches a wrong host."""
    named = os.environ.get(f"{VARIABLE}_{re.sub(r'[^A-Z0-9]', '_', name.upper())}")
    unnamed = os.environ.get(VARIABLE) if is_only_profile else None
    return named or unnamed or read_passwords(path).get(name, "")


def keep_password(path: Path, name: str, password: str) -> None:
    if not (0 < len(password) <= _MAX_LENGTH and password.isprintable()):
        raise InputError(
            Message("A password is 1 to {most} printable characters.", most=_MAX_LENGTH),
            remedy=Remedy("Type it again."),
            code="bad_password",
        )
    # A JSON string of printable characters is also a TOML one.
    lines = (
        " = ".join(json.dumps(text, ensure_ascii=False) for text in pair) + "\n"
        for pair in (read_passwords(path) | {name: password}).items()
    )
    write_atomically(path, "".join(lines).encode(), private=True)


def read_passwords(path: Path) -> dict[str, str]:
    if not path.exists():
        return {}
    if path.stat().st_mode & 0o077:
        raise InputError(
            Message("Other users may open {path}.", path=path),
            remedy=Remedy(cli="Run `chmod 600` on it."),
            code="passwords_not_private",
        )
    text, problem = read_text(path, MEGABYTE), Message("Cannot read {path}.", path=path)
    try:
        passwords = tomllib.loads(text)
        if all(isinstance(password, str) for password in passwords.values()):
            return passwords
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        # Only the line's number is taken from tomllib's words, which may quote a password.
        if lines := re.findall(r"\(at line (\d+),", str(error)):
            problem = Message("Cannot read {path} line {line}.", path=path, line=int(lines[-1]))
    raise InputError(
        problem,
        remedy=Remedy(
            cli="Write each line as NAME = 'password', or remove the file and use `field-unit "
            "ntrip password`.",
            page="Write each line as NAME = 'password', or remove the file.",
        ),
        code="passwords_unreadable",
    )
