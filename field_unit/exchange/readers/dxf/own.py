"""What field-unit's own drawings say of their points and lines, beyond what CAD shows."""

import re
from math import dist

from field_unit.exchange.contents import FilePoint
from field_unit.exchange.readers.dxf.figures import Text
from field_unit.exchange.readers.dxf.records import Tags
from field_unit.exchange.readers.dxf.words import unescaped
from field_unit.survey.point import DOUBTS

_APPLICATION = "FIELD_UNIT"
_MARKS = "|".join(doubt.upper() for doubt in DOUBTS)
_PLAIN_LAYER = re.compile(rf"(POINTS|NAMES|CODES|REMARKS)((?:_(?:{_MARKS}))*)")
_PLAIN_TEXT_HEIGHT = 0.5


def own_data(tags: Tags) -> list[str]:
    """The strings of an entity's XDATA under our name: its role, and what goes with that."""
    strings, is_ours = [], False
    for code, value in tags:
        if code == 1001:
            is_ours = value.strip().upper() == _APPLICATION
        elif code == 1000 and is_ours:
            strings.append(unescaped(value).strip())
    return strings


def with_plain_label(point: FilePoint, text: Text) -> FilePoint | None:
    """A drawing without XDATA follows each point with its name, code and remarks, in rows."""
    of_point, of_text = (_PLAIN_LAYER.fullmatch(each.layer) for each in (point, text))
    if not (of_point and of_text and of_point[1] == "POINTS" and of_point[2] == of_text[2]):
        return None
    size = _PLAIN_TEXT_HEIGHT
    rows = ((point.easting + size, point.northing - 1.5 * size * row) for row in range(3))
    if not any(dist(row, (text.easting, text.northing)) < 1e-4 for row in rows):
        return None
    if of_text[1] == "NAMES" and not point.name:
        return point._replace(name=text.words, remarks=tuple(of_point[2].split("_")[1:]))
    if of_text[1] == "CODES" and point.name:
        return point._replace(code=text.words)
    if of_text[1] == "REMARKS" and point.name:
        return point._replace(remarks=tuple(dict.fromkeys([*point.remarks, *text.words.split()])))
    return None
