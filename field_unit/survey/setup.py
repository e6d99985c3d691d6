"""What the surveyor decides before an occupation."""

from dataclasses import dataclass, field

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.rules.book import MAX_EPOCHS, Citation, Rule, RuleBook
from field_unit.rules.reference import Declaration


@dataclass(frozen=True, slots=True)
class Setup:
    """An occupation's rule, number of epochs, antenna and declarations."""

    book: Citation
    rule: str
    epochs: int
    antenna: AntennaSetup
    declared: Declaration = field(default_factory=Declaration)


def prepare(
    book: RuleBook, rule: Rule, antenna: AntennaSetup, declared: Declaration, epochs: int | None
) -> Setup:
    least = rule.limits.min_epochs
    if epochs is not None and not least <= epochs <= MAX_EPOCHS:
        raise InputError(
            Message("{rule} cannot be measured in {epochs} epochs.", rule=rule.id, epochs=epochs),
            remedy=Remedy("Ask for {least} to {most}.", least=least, most=MAX_EPOCHS),
            code="bad_epoch_count",
        )
    return Setup(book.citation, rule.id, epochs or least, antenna, declared)
