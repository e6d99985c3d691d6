"""While measuring: the count of good epochs and the limits still missed, on stderr."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from field_unit.cli.terminal.output import complain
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
        remedies = (Text(f"  {wording.explain(check)}", "red") for check in missed)
        live.update(Text("\n").join([Text(count, "bold"), *remedies]))

    waiting = Text("Waiting for the receiver")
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
            names = ", ".join(f"{wording.label(c)} ({wording.measured_text(c)})" for c in missed)
            complain(f"{count}; missing: {names}" if missed else count)


def _state(reduction: Reduction) -> tuple[str, list[Check]]:
    epochs = next(check for check in reduction.checks if check.id == "epochs")
    # One dated epoch has no interval yet, and nothing is wrong with that.
    expected = (
        ("epochs", "interval")
        if reduction.end and reduction.start == reduction.end
        else ("epochs",)
    )
    missed = [check for check in reduction.checks if not check.passed and check.id not in expected]
    return f"Good epochs: {wording.measured_text(epochs)} of {epochs.limit}", missed
