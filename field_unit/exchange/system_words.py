"""A coordinate system as Turkish titles name it: "ITRF96 3° DOM 33", "ED50 UTM zone 36"."""

import re
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

_ED50 = re.compile(r"(?<![a-z])ed[ _-]?(?:19)?50(?![0-9])|european[ _]\w*[ _]?1950|hayford")
_BASE_FRAME = re.compile(r"itrf[ _-]?(?:9[0-9]|20[0-9]{2})?|turef|wgs[ _-]?(?:19)?84|etrs|grs ?80")
_ZONE = "(27|30|33|36|39|42|45)(?![0-9])"
_MERIDIAN = re.compile(
    rf"(?<![a-z])(?:tm|d\.?o\.?[mb]\.?|cm|(?:dilim )?orta (?:meridyen|boylam)\w*|central meridian"
    rf"|lon0|l0)[\W_]{{0,8}}{_ZONE}|(?<![0-9.,/]){_ZONE}[ °.]{{0,3}}dom\b"
    rf"|(?<![0-9.,/]){_ZONE}[-/]3(?:°| derece)"
    rf"|(?:turef|itrf[0-9]*|ed50)[ /_-]+{_ZONE}[-/_]3(?![0-9])"
)
_ZONE_NUMBER = re.compile(
    rf"(?<![a-z])(?:dilim|zon|zone)(?: no\w*)?[\W_]{{0,4}}{_ZONE}(?! ?°| der)"
)
_UTM_ZONE = re.compile(
    r"(?:utm|dilim|zone?)(?:[\W_]{0,3}(?:zone?|dilim|no))*[\W_]{0,4}(3[5-8])(?![0-9])"
)
_THREE_DEGREES = re.compile(
    r"(?<![0-9.,])3[ -]?(?:°|º|der|deg)|(?<![a-z])tm[ _-]?[0-9]|utm[ _-]?3\b|genisligi\W+3"
)
_SIX_DEGREES = re.compile(r"(?<![0-9.,])6[ -]?(?:°|º|der|deg)|(?<![a-z])utm|genisligi\W+6")
_OTHER_WORDS = re.compile(r"utm|[36] ?(?:°|derece)|epsg\W*[0-9]+")
_PLAIN = str.maketrans("ÇĞİIÖŞÜçğıöşü", "cgiiosucgiosu")


class Named(NamedTuple):
    """As much of a system as some words give. None is what they leave unsaid."""

    words: str
    is_ed50: bool | None
    meridian: int | None
    is_utm: bool | None


def named_in(text: str) -> list[Named]:
    """More than one, if the words name several datums or zones."""
    plain = text.translate(_PLAIN).lower()
    datums = [(is_ed50, found[0]) for is_ed50, each in ((True, _ED50), (False, _BASE_FRAME))
              if (found := each.search(plain))]  # fmt: skip
    # A zone of 3° is often called UTM too.
    is_utm = False if _THREE_DEGREES.search(plain) else True if _SIX_DEGREES.search(plain) else None
    meridians = [int("".join(found)) for found in _MERIDIAN.findall(plain)]
    if not meridians and is_utm is not False:
        numbers = [int(found) for found in _UTM_ZONE.findall(plain) if is_utm or found != "36"]
        meridians = [6 * number - 183 for number in numbers]
        is_utm = True if numbers else is_utm
    meridians = meridians or [int(found) for found in _ZONE_NUMBER.findall(plain)]
    if not (datums or meridians or is_utm):
        return []
    each_datum: Sequence[tuple[bool | None, str]] = datums or [(None, "")]
    each_meridian: Sequence[int | None] = meridians or [None]
    return [
        Named(_words(datum, meridian, is_utm), is_ed50, meridian, is_utm)
        for (is_ed50, datum), meridian in product(each_datum, each_meridian)
    ]


def without_system(heading: str) -> str:
    """So that "Y (ITRF96)" is headed Y."""
    plain = heading.translate(_PLAIN).lower()
    if len(plain) != len(heading):
        return heading
    for pattern in (_MERIDIAN, _UTM_ZONE, _ED50, _BASE_FRAME, _OTHER_WORDS):
        for start, end in (found.span() for found in pattern.finditer(plain)):
            heading = heading[:start] + " " * (end - start) + heading[end:]
    return heading


def _words(datum: str, meridian: int | None, is_utm: bool | None) -> str:
    zone = f"TM{meridian}" if meridian else ""
    if is_utm:
        zone = f"UTM {(meridian + 183) // 6}" if meridian else "UTM"
    return f"{datum.upper()} {zone}".strip()
