"""What a control point is, which decides what may hang on it."""

from drivers.message import Term


class ControlKind(Term):
    """A control point's class, from the lowest to the highest; or why it has none."""

    DETAIL = "detail"
    TRAVERSE = "traverse"
    C3 = "c3"
    C2 = "c2"
    C1 = "c1"
    TUTGA = "tutga"
    TUSAGA = "tusaga"
    UNSTATED = "unstated"  # the surveyor gave it as control, and named no class
    UNCHECKED = "unchecked"  # adjusted under no rule
    HEADER = "header"  # its coordinates are those of a RINEX header

    @property
    def is_national(self) -> bool:
        return self in (ControlKind.TUTGA, ControlKind.TUSAGA)


CLASSED_KINDS = tuple(ControlKind)[: list(ControlKind).index(ControlKind.UNSTATED)]
