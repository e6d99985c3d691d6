"""Where a unit's files are. All follow from its settings file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self


@dataclass(frozen=True, slots=True)
class UnitPaths:
    """The places of a unit's settings, passwords, state and control socket."""

    config: Path

    @classmethod
    def of(cls, config: Path | None) -> Self:
        usual = Path(os.environ.get("XDG_CONFIG_HOME") or "~/.config") / "field-unit" / "unit.toml"
        chosen = config or Path(os.environ.get("FIELD_UNIT_CONFIG") or usual)
        return cls(Path(os.path.realpath(os.path.expanduser(chosen))))  # noqa: PTH111 - never raises

    @property
    def secrets(self) -> Path:
        return self.config.with_name("secrets.toml")

    @property
    def state(self) -> Path:
        """The folder of all that the unit writes for itself."""
        return self.config.with_name(f"{self.config.stem}.state")

    @contextmanager
    def socket_address(self) -> Iterator[str]:
        """By way of the open folder, because an address holds only 107 bytes."""
        folder = os.open(self.state, os.O_RDONLY | os.O_DIRECTORY)
        try:
            yield f"/proc/self/fd/{folder}/control"
        finally:
            os.close(folder)
