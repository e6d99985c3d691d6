"""Changes to the settings file, which keep its owner's comments and never leave it unsound."""

from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit

from drivers.message import Message
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.passwords import keep_password
from field_unit.controller.unit.paths import UnitPaths
from field_unit.files.atomic import write_atomically
from field_unit.files.locks import locked
from field_unit.files.text import MEGABYTE, read_text
from field_unit.files.toml import Labels, parse_toml

Changes = Mapping[tuple[str, ...], object]  # by a key's path; None removes the key


def change(
    paths: UnitPaths,
    changes: Changes,
    passwords: Mapping[str, str] | None = None,
    labels: Labels | None = None,
) -> None:
    """Under a lock, so that of two phones that save at once neither undoes the other.

    `labels` are those of the form that the changes came from.
    """
    Config.load(paths.config)
    with locked(paths.config.parent):
        text = _edited(paths, changes, labels)
        for name, password in (passwords or {}).items():
            keep_password(paths.secrets, name, password)
        if changes:
            write_atomically(paths.config, text.encode())


def _edited(paths: UnitPaths, changes: Changes, labels: Labels | None) -> str:
    document = tomlkit.parse(read_text(paths.config, MEGABYTE))
    for (*sections, key), value in changes.items():
        table: MutableMapping[str, Any] = document
        for section in sections:
            table = table.setdefault(section, tomlkit.table())
        if value is None:
            table.pop(key, None)
        else:
            table[key] = value
    text = tomlkit.dumps(document)
    parse_toml(text, Config, Message("The settings"), context=paths.config.parent, labels=labels)
    return text
