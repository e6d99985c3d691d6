"""The calibrations of a line's two antennas."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from drivers.message import Message, Remedy
from field_unit.geodesy.antex import BUILT_IN, antex_entries
from field_unit.office.baseline.recording import Recording

_FILE = "antennas.atx"


@dataclass(frozen=True, slots=True)
class AntennaCalibrations:
    """The settings and the ANTEX file that give RTKLIB both ends' phase centres."""

    settings: dict[str, object]
    files: dict[str, str]
    is_sound: bool  # both are calibrated, or are of one model, whose offsets cancel
    warnings: list[Message]


def antenna_calibrations(
    rover: Recording, base: Recording, antex: Path | None
) -> AntennaCalibrations:
    settings: dict[str, object] = {}
    entries, warnings, unknown = dict[str, list[str]](), list[Message](), list[Recording]()
    for number, end in enumerate((rover, base), start=1):
        bare = f"{end.antenna.partition(' ')[0]} NONE"
        known = _entries(end.antenna, bare, antex, antex.stat().st_mtime_ns) if antex else {}
        if entry := known.get(end.antenna) or known.get(bare):
            # Under a name of ours, since RTKLIB takes any entry that merely contains the name.
            entries[f"END{number}"] = entry
            settings |= {f"ant{number}-anttype": f"END{number}", "file-rcvantfile": _FILE}
            if end.antenna not in known:
                warnings.append(
                    Message(
                        "{antenna} is calibrated only without its radome, and that is used.",
                        antenna=end.antenna,
                    )
                )
        elif end.antenna in BUILT_IN:
            settings[f"ant{number}-antdelu"] = BUILT_IN[end.antenna]
        else:
            unknown.append(end)
    is_same = bool(rover.antenna) and rover.antenna == base.antenna
    for end in unknown:
        if not end.antenna:
            warnings.append(
                Message(
                    "{file} names no antenna, so heights may be 10 cm out.",
                    file=end.path.name,
                    remedy=Remedy("Name it."),
                )
            )
        elif is_same:
            warnings.append(
                Message(
                    "{antenna} has no known calibration, but is at both ends, and cancels.",
                    antenna=end.antenna,
                )
            )
        else:
            warnings.append(
                Message(
                    "{antenna} has no known calibration, so heights may be 10 cm out.",
                    antenna=end.antenna,
                    remedy=Remedy("Give an ANTEX file."),
                )
            )
    text = "".join(f"{_renamed(line, name)}\n" for name, lines in entries.items() for line in lines)
    return AntennaCalibrations(
        settings, {_FILE: text} if text else {}, is_same or not unknown, warnings
    )


@lru_cache(maxsize=32)  # the IGS's file has some hundred thousand lines
def _entries(name: str, bare: str, antex: Path, _changed: int) -> dict[str, list[str]]:
    return antex_entries((name, bare), antex)


def _renamed(line: str, name: str) -> str:
    return name.ljust(60) + line[60:] if line[60:].startswith("TYPE / SERIAL NO") else line
