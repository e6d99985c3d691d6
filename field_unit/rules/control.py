"""What an adjusted point may hang on."""

from collections.abc import Collection

from field_unit.geodesy.control_kinds import CLASSED_KINDS, ControlKind
from field_unit.rules.book import PointClass
from field_unit.rules.checks import Check, Comparison, worst_of_each

CONTROL_CLASS, CONTROL_FRAME = "control_class", "control_frame"
_FIRST_ORDER = ControlKind.TUSAGA, ControlKind.TUTGA, ControlKind.C1
_ANY_CONTROL = (*_FIRST_ORDER, ControlKind.C2, ControlKind.C3)
_HANGS_ON = {
    PointClass.C1: ("11, 15(1)(a)", _FIRST_ORDER),
    PointClass.C2: ("16", _FIRST_ORDER),
    PointClass.C3: ("22", (*_FIRST_ORDER, ControlKind.C2)),
    PointClass.TRAVERSE: ("27", _ANY_CONTROL),
    PointClass.DETAIL: ("47(1)", (*_ANY_CONTROL, ControlKind.TRAVERSE)),
}


def control_class_check(point_class: PointClass, kinds: Collection[ControlKind]) -> Check:
    """Of the lowest class among the point's control."""
    checks = (against_kind(point_class, kind) for kind in ControlKind if kind in kinds)
    return worst_of_each(checks)[CONTROL_CLASS]


def against_kind(point_class: PointClass, kind: ControlKind) -> Check:
    """A surveyor who gives a point as control, with no class, vouches that it may be hung on."""
    article, lawful = _HANGS_ON[point_class]
    is_on_trust = kind is ControlKind.UNSTATED
    allowed = tuple(each.value for each in (*lawful, *[kind] * is_on_trust))
    check = Check(CONTROL_CLASS, article, Comparison.ONE_OF, allowed)
    is_told = is_on_trust or kind in CLASSED_KINDS
    return check.against(kind.value, declared=is_on_trust) if is_told else check


def frame_checks(kinds: Collection[ControlKind]) -> list[Check]:
    """A header names neither its frame nor its epoch, and may be metres out."""
    unknown = Check(CONTROL_FRAME, None, Comparison.ONE_OF, ("TUREF",))
    return [unknown] if ControlKind.HEADER in kinds else []
