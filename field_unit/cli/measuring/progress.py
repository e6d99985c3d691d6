"""While measuring: the count of good epochs and the limits still missed, on stderr."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from drivers.message import Message
from field_unit.cli.terminal.output import complain, say
from field_unit.rules import wording
from field_unit.rules.checks import Check
from field_unit.survey.occupation import Reduction


@contextmanager
def show_progress() -> Iterator[Callable[[Reduction], None]]:
    """A panel redrawn in place on a terminal; elsewhere a line whenever the state changes."""
    if not sys.stderr.isatty():
        yield _LineLog().show
        return
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    def draw(reduction: Reduction) -> None:
        count, missed = _state(reduction)
        remedies = (Text(f"  {say(wording.explain(check))}", "red") for check in missed)
        live.update(Text("\n").join([Text(say(count), "bold"), *remedies]))

    waiting = Text(say(Message("Waiting for the receiver")))
    with Live(waiting, console=Console(stderr=True), transient=True, redirect_stdout=False) as live:
        yield draw


class _LineLog:
    def __init__(self) -> None:
        self._shown: object = None

    def show(self, reduction: Reduction) -> None:
        count, missed = _state(reduction)
        state = count, [(check.id, check.status) for check in missed]
        if state != self._shown:
            self._shown = state
            limits = [
                Message("{label} ({value})", label=wording.label(c), value=wording.measured_text(c))
                for c in missed
            ]
            line = Message("{count}; missing: {limits}", count=count, limits=limits)
            complain(line if missed else count)


def _state(reduction: Reduction) -> tuple[Message, list[Check]]:
    epochs = next(check for check in reduction.checks if check.id == "epochs")
    # One dated epoch has no interval yet, and nothing is wrong with that.
    expected = (
        ("epochs", "interval")
        if reduction.end and reduction.start == reduction.end
        else ("epochs",)
    )
    missed = [check for check in reduction.checks if not check.passed and check.id not in expected]
    good = wording.measured_text(epochs)
    return Message("Good epochs: {good} of {wanted}", good=good, wanted=epochs.limit), missed
