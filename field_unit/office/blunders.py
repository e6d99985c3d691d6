"""The closures that miss their house limits, told by the set-ups that they point to."""

from collections import Counter
from collections.abc import Iterable, Iterator

from drivers.message import Message, Remedy
from field_unit.network.closures import SetUps
from field_unit.network.solution import listed
from field_unit.rules import wording
from field_unit.survey.static.network_review import Held


def blunders(missed: Iterable[Held]) -> Iterator[Message]:
    """One wrong set-up spoils many closures, so those that share the commonest are told as one."""
    left = sorted(missed, key=lambda held: (len(held[0].lines), -float(held[1].measured or 0)))
    while left:
        counts = Counter(set_ups for closure, _ in left for set_ups in closure.set_ups)
        if counts:
            commonest = max(counts, key=counts.__getitem__)
            alike = [held for held in left if commonest in held[0].set_ups]
            suspects = [s for s in alike[0][0].set_ups if all(s in c.set_ups for c, _ in alike)]
            remedy = _check_set_ups(suspects, is_height=alike[0][1].id.endswith("vertical"))
        else:
            line, _ = Counter(id for closure, _ in left for id in closure.lines).most_common(1)[0]
            alike = [held for held in left if line in held[0].lines]
            lines = [id for id in alike[0][0].lines if all(id in c.lines for c, _ in alike)]
            remedy = Remedy("Check or leave out {baselines}.", baselines=listed(lines))
        closure, check = alike[0]
        yield Message(
            "{comparison} ({points}; baselines {lines}).",
            comparison=wording.comparison(check),
            points=listed(closure.stations),
            lines=listed(closure.lines),
            remedy=remedy,
        )
        told = {closure.lines for closure, _ in alike}
        left = [held for held in left if held[0].lines not in told]


def _check_set_ups(suspects: Iterable[SetUps], *, is_height: bool) -> Remedy:
    named = [
        Message("{point} in session {number}", point=station, number=id) if id.isdigit() else id
        for station, ids in suspects
        for id in sorted(ids, key=lambda id: (len(id), id))
    ]
    if is_height:
        return Remedy("Check the antenna heights of {set_ups}.", set_ups=named)
    return Remedy("Check the centring of {set_ups}.", set_ups=named)
