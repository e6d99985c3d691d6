"""What an adjustment shows of each new point. The stored network alone gives it, so a point that
an earlier version adjusted can be held to limits that came later."""

from collections.abc import Mapping
from functools import cache

from field_unit.geodesy.control_kinds import ControlKind
from field_unit.network.adjustment import Adjustment
from field_unit.network.closures import Closure
from field_unit.network.connections import reached
from field_unit.rules.accuracy import Accuracy, LinePrecision
from field_unit.rules.book import HouseLimits, PointClass, StaticRule, house_of
from field_unit.rules.checks import Check, all_passed
from field_unit.rules.closures import closure_checks

Held = tuple[Closure, Check]


class NetworkReview:
    """An adjustment, with the rule that each new point was observed under."""

    def __init__(self, adjusted: Adjustment, rules: Mapping[str, StaticRule | None]) -> None:
        self.adjusted, network = adjusted, adjusted.network
        self._control = adjusted.control_kinds
        self.rules = {
            name: rule
            for name, rule in rules.items()
            if name in adjusted.stations and name not in self._control
        }
        self._new = {name: _kind(rule) for name, rule in self.rules.items()}
        self._used = [(line.start, line.end) for line in network.lines if line.is_used]
        self._not_weak = [
            (line.start, line.end)
            for line in network.lines
            if line.is_used or line.is_sound is not False
        ]
        self._held = cache(self._vouched_for)

    def near(self, name: str) -> set[str]:
        """The point, its control, and the new points between them."""
        return reached(name, self._used, self._control)

    def accuracy(self, name: str) -> Accuracy:
        adjusted = self.adjusted
        east, north, up = (round(each, 4) for each in adjusted.stations[name].stated.local_sigmas)
        lines = tuple(
            LinePrecision(test.line.length, test.line.largest_sigma, max(test.sigmas))
            for test in adjusted.free.lines
            if name in (test.line.start, test.line.end)
        )
        scale = adjusted.scale.ppm if adjusted.scale else None
        return Accuracy((east, north, up), lines, self._hangs_on(name), scale, adjusted.percentile)

    def closures(self, name: str, house: HouseLimits) -> list[Held]:
        """A blunder anywhere between the point and its control is the point's too."""
        new = self.near(name) - self._control.keys()
        return [held for held in self._held(house) if not new.isdisjoint(held[0].stations)]

    def missed_closures(self) -> tuple[list[Held], list[Held]]:
        """Those that touch a new point, and those among the control, which can move none."""
        missed = {
            (closure.lines, check.id): (closure, check)
            for name, rule in self.rules.items()
            for closure, check in self.closures(name, house_of(rule))
            if not check.passed
        }
        house = house_of(next(iter(self.rules.values()), None))
        return list(missed.values()), [
            (closure, check)
            for closure, check in self._checked(house)
            if not check.passed and self._control.keys() >= {*closure.stations}
        ]

    def _hangs_on(self, name: str) -> dict[str, ControlKind]:
        """Its control; and new points of a lower class, if it reaches none but through those."""
        near = self.near(name)
        control = {other: kind for other, kind in self._control.items() if other in near}
        lower = {
            other: kind
            for other, kind in self._new.items()
            if _rank(kind) < _rank(self._new[name]) and other in near
        }
        # A dependent line is a way too, since it says what the lines of its session say.
        direct = reached(name, self._not_weak, [*self._control, *lower])
        if direct.isdisjoint(self._control):
            return control | {other: kind for other, kind in lower.items() if other in direct}
        return control

    def _vouched_for(self, house: HouseLimits) -> list[Held]:
        """A line between control points checks a new point only if it fits their coordinates."""
        fixed = self.adjusted.closures.fixed
        doubted = {each.lines[0] for each in fixed if not all_passed(_checks(each, house))}
        return [held for held in self._checked(house) if doubted.isdisjoint(held[0].lines)]

    def _checked(self, house: HouseLimits) -> list[Held]:
        """A weak or float line that is not used says nothing against the rest."""
        closures, lines = self.adjusted.closures, self.adjusted.network.lines
        weak = {line.id for line in lines if not (line.is_used or line.is_sound)}
        return [
            (closure, check)
            for closure in (*closures.repeated, *closures.loops)
            if weak.isdisjoint(closure.lines)
            for check in _checks(closure, house)
        ]


def _checks(closure: Closure, house: HouseLimits) -> list[Check]:
    return closure_checks(
        house, len(closure.lines), closure.length, closure.horizontal, closure.vertical
    )


def _kind(rule: StaticRule | None) -> ControlKind:
    """How well a new point was observed. Under article 23 that is as a C1 point."""
    return ControlKind(rule.limits.point_class or PointClass.C1) if rule else ControlKind.UNCHECKED


def _rank(kind: ControlKind) -> int:
    return -1 if kind is ControlKind.UNCHECKED else list(ControlKind).index(kind)
