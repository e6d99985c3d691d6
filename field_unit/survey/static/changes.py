"""A correction to a session's form, kept so that the record can show what it said before."""

from dataclasses import dataclass

from drivers.message import Message

_LABELS = {
    "point": Message.within("form", "point"),
    "rule": Message.within("form", "rule"),
    "interval": Message.within("form", "interval"),
    "baseline": Message.within("form", "expected baseline in metres"),
    "on_pillar": Message.within("form", "on a pillar"),
    "is_known": Message.within("form", "known point"),
    "before": Message.within("form", "height before"),
    "after": Message.within("form", "height after"),
    "slant": Message.within("form", "slant radius and offset"),
    "antenna": Message.within("form", "antenna"),
    "antenna_serial": Message.within("form", "antenna's serial number"),
    "receiver_serial": Message.within("form", "receiver's serial number"),
    "observer": Message.within("form", "observer"),
    "agency": Message.within("form", "agency"),
    "notes": Message.within("form", "notes"),
    "rinex_version": Message.within("form", "RINEX version"),
    "navigation": Message.within("form", "navigation files"),
}
_FLAGS = {"True": Message.within("form", "yes"), "False": Message.within("form", "no")}
_NOTHING = "–"


@dataclass(frozen=True, slots=True)
class FormChange:
    """One value of the form, by its stored key, as text before and after."""

    key: str
    was: str
    now: str

    @property
    def message(self) -> Message:
        label = _LABELS.get(self.key, self.key)
        was, now = map(self._shown, (self.was, self.now))
        return Message("{label}: {was} → {now}", label=label, was=was, now=now)

    def __str__(self) -> str:
        """As JSON has it."""
        return f"{self.key}: {self.was} → {self.now}"

    def _shown(self, value: str) -> Message | str:
        if self.key in ("on_pillar", "is_known"):
            return _FLAGS.get(value, value)
        is_absent = value == "None" and self.key in ("rule", "baseline", "slant")
        return _NOTHING if is_absent or not value else value
