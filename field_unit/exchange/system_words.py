"""A coordinate system as Turkish titles name it: "ITRF96 3° DOM 33", "ED50 UTM zone 36"."""

import re
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

_ED50 = re.compile(r"(?<![a-z])ed[ _-]?(?:19)?50(?![0-9])|european[ _]\w*[ _]?1950|hayford")
_BASE_FRAME = re.compile(r"itrf[ _-]?(?:9[0-9]|20[0-9]{2})?|turef|wgs[ _-]?(?:19)?84|etrs|grs ?80")
_ZONE = "(27|30|33|36|39|42|45)(?![0-9])"
_ALONE = "(?<![0-9])(?<![0-9][.,/])"
_NUMBER_WORD = r"(?:[ _]?(?:no|numarasi|number)\b)?"
_MERIDIAN = re.compile(
    rf"(?<![a-z])(?:tm|d\.?o\.?[mb]\.?|cm|(?:dilim )?(?:orta|merkezi?) (?:meridyen|boylam)\w*"
    rf"|central meridian|meridyeni?|lon0|l0)[\W_]{{0,8}}{_ZONE}"
    rf"|(?<![0-9.,/]){_ZONE}[ °.]{{0,3}}dom\b"
    rf"|(?<![0-9.,/]){_ZONE}[-/]3(?:°| derece)"
    rf"|(?:turef|itrf[0-9]*|ed50)[ /_-]+{_ZONE}[-/_]3(?![0-9])"
)
# "Dilim: 30" and "30. dilim". The number is a meridian, or counts zones of 6° or of 3°.
_ZONE_NUMBER = re.compile(
    rf"(?<![a-z])(?:utm|dilimi?|zone?){_NUMBER_WORD}[\W_]{{0,4}}([0-9]{{1,2}})(?![0-9]|[.,][0-9])"
    rf"|{_ALONE}([0-9]{{1,2}}) ?(?:\.|°|º|derece\w*|nolu)? ?dilim(?! ?(?:orta|gen))"
)
# Straight after a datum, its epoch or a zone's width, a number that nothing else claims.
_BARE_ZONE = re.compile(
    rf"(?:{_ED50.pattern}|{_BASE_FRAME.pattern}|{_ALONE}[36] ?(?:°|º|derece\w*))"
    rf"(?:[\W_]{{1,3}}20[0-9]{{2}}[.,][0-9]+)?[ _:/(,-]{{0,3}}{_ALONE}{_ZONE}"
    r"(?= ?(?:°|º|derece|[-/]3(?![0-9.,/-])|[;)]|$))"
)
# A zone of parking or of planting has a number too.
_ONLY_A_ZONE = re.compile(r"dilim|(?:^|; )\W*zone?\W*(?:no\W*)?[0-9]+ ?n?\W*(?:;|$)")
_UTM_BY_NAME = re.compile(r"(?:utm|zone?)[\W_]{0,4}36|36 ?[nst]\b")
_THREE_DEGREES = re.compile(
    r"(?<![0-9.,])3[ -]?(?:°|º|der|deg)|(?<![a-z])tm[ _-]?[0-9]|utm[ _-]?3\b|genisligi\W+3"
    r"|(?:olcek (?:faktoru|katsayisi)|scale factor|\b[km][0o]?)\W{1,3}1(?:[.,]0+)?(?![0-9.,/:])"
)
_SIX_DEGREES = re.compile(r"(?<![0-9.,])6[ -]?(?:°|º|der|deg)|genisligi\W+6|0[.,]9996")
_UTM = re.compile(r"(?<![a-z])utm")
_LOCAL_WORD = r"(?:lo[ck]al|mevzii?|yerel)(?![a-z])"
_LOCAL = re.compile(
    rf"(?<![a-z]){_LOCAL_WORD}[ _](?:koordinat|coordinate|sistem|system|datum)"
    rf"|(?:koordinat|coordinate|sistem|system|datum|crs)[a-z]*[ _:=(-]+{_LOCAL_WORD}(?! imar)"
)
_LABELLED = re.compile(
    r"(?:^|: )(?:datum|d\.?o\.?[mb]\.?|dilim[a-z ]{0,20}|proje[ck][st]i[yo]+n|epsg|crs"
    r"|(?:koordinat |coordinate )?s[iy]stemi?|(?:orta|merkezi?) meridyeni?)u? ?(?:[:=0-9]|ed\W?50)"
)
_OF_SIX, _OF_THREE, _MERIDIANS = range(35, 39), range(9, 16), range(27, 46, 3)
_OTHER_WORDS = re.compile(
    r"(?:utm|dilim|zone?)(?:[\W_]{0,3}(?:zone?|dilim|no))*[\W_]{0,4}3[5-8](?![0-9])"
    r"|utm|[36] ?(?:°|derece)|epsg\W*[0-9]+"
)
_PLAIN = str.maketrans("ÇĞİIÖŞÜçğıöşü", "cgiiosucgiosu")


class Zone(NamedTuple):
    """None is what the words leave unsaid."""

    meridian: int | None
    is_utm: bool | None


class Named(NamedTuple):
    """As much of a system as some words give."""

    datum: str
    is_ed50: bool | None
    zones: tuple[Zone, ...]  # two, where "UTM" may mean a zone of 3° or one of 6°

    def words(self, zone: Zone) -> str:
        name = f"TM{zone.meridian}" if zone.meridian else ""
        if zone.is_utm:
            name = f"UTM {(zone.meridian + 183) // 6}" if zone.meridian else "UTM"
        return f"{self.datum.upper().strip(' _-')} {name}".strip()


def plainly(text: str) -> str:
    """In lower case, and without the Turkish letters."""
    return text.translate(_PLAIN).lower()


def named_in(text: str, *, loosely: bool = False) -> list[Named]:
    """More than one, if the words name several datums or zones. Only a warning may be loose."""
    plain = plainly(text)
    datums = [(found[0], is_ed50) for is_ed50, each in ((True, _ED50), (False, _BASE_FRAME))
              if (found := each.search(plain))]  # fmt: skip
    zones = _zones(plain, is_of_a_system=loosely or bool(datums))
    if not (datums or zones):
        return []
    each_datum: Sequence[tuple[str, bool | None]] = datums or [("", None)]
    return [
        Named(*datum, zone) for datum, zone in product(each_datum, zones or [(Zone(None, None),)])
    ]


def says_local(text: str) -> bool:
    return bool(_LOCAL.search(plainly(text)))


def is_labelled(text: str) -> bool:
    """Whether it states a system as a form does, "Datum: ED50", and does not just mention one."""
    return bool(_LABELLED.search(plainly(text)))


def _zones(plain: str, *, is_of_a_system: bool) -> list[tuple[Zone, ...]]:
    is_six = False if _THREE_DEGREES.search(plain) else True if _SIX_DEGREES.search(plain) else None
    says_utm = bool(_UTM.search(plain))

    def on(meridian: int | None) -> tuple[Zone, ...]:
        if says_utm and is_six is None and (meridian is None or meridian % 6 == 3):
            return Zone(meridian, False), Zone(meridian, True)
        return (Zone(meridian, is_six),)

    def numbered(number: int) -> tuple[Zone, ...]:
        of_six = Zone(6 * number - 183, True)
        if number == 36 and says_utm and is_six is None and not _UTM_BY_NAME.search(plain):
            return of_six, Zone(36, False)
        if number in _OF_SIX and is_six is not False and (number != 36 or is_six or says_utm):
            return (of_six,)
        if number in _OF_THREE and is_six is False:
            return on(3 * number)
        return on(number) if number in _MERIDIANS else ()

    if meridians := _numbers(_MERIDIAN, plain):
        return list(map(on, meridians))
    numbers = _numbers(_BARE_ZONE, plain)
    if is_of_a_system or says_utm or is_six is not None or _ONLY_A_ZONE.search(plain):
        numbers += _numbers(_ZONE_NUMBER, plain)
    zones = list(filter(None, map(numbered, numbers)))
    return zones or [on(None)] * bool(is_six or (says_utm and is_six is None))


def _numbers(pattern: re.Pattern[str], plain: str) -> list[int]:
    return list(dict.fromkeys(int("".join(found)) for found in pattern.findall(plain)))


def without_system(heading: str) -> str:
    """So that "Y (ITRF96)" is headed Y."""
    plain = plainly(heading)
    if len(plain) != len(heading):
        return heading
    for pattern in (_MERIDIAN, _ED50, _BASE_FRAME, _OTHER_WORDS):
        for start, end in (found.span() for found in pattern.finditer(plain)):
            heading = heading[:start] + " " * (end - start) + heading[end:]
    return heading
