"""Lamps and buttons, through gpiozero."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from types import ModuleType

from drivers.errors import LinkError
from drivers.message import Message, Remedy

_BOUNCE_SECONDS = 0.05


@contextmanager
def lamps(pins: Mapping[str, int]) -> Iterator[Callable[[str, bool], None]]:
    """Yields a function that switches the named lamp on or off."""
    with _gpio() as (gpiozero, held):
        lit = {name: held.enter_context(gpiozero.LED(pin)) for name, pin in pins.items()}
        yield lambda name, is_lit: setattr(lit[name], "value", is_lit)


@contextmanager
def buttons(pins: Mapping[str, int]) -> Iterator[Callable[[str], bool]]:
    """Yields a function that says whether the named button is down, which grounds its pin."""
    with _gpio() as (gpiozero, held):
        keys = {
            name: held.enter_context(gpiozero.Button(pin, bounce_time=_BOUNCE_SECONDS))
            for name, pin in pins.items()
        }
        yield lambda name: bool(keys[name].is_pressed)


@contextmanager
def _gpio() -> Iterator[tuple[ModuleType, ExitStack]]:
    try:
        import gpiozero
    except ImportError as error:
        raise LinkError(
            Message("The panel needs the pi extra."),
            remedy=Remedy("Run the install script."),
            code="not_installed",
        ) from error
    try:
        with ExitStack() as held:
            yield gpiozero, held
    except Exception as error:  # each pin library has errors of its own
        raise LinkError(
            Message("Cannot use the panel's pins ({reason}).", reason=error),
            remedy=Remedy("Check their numbers, and join the gpio group."),
            code="pins_unusable",
        ) from error
