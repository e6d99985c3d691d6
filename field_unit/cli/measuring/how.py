"""The options that `measure`, `stake` and `walk` share: how a point is to be measured."""

from collections.abc import Callable
from inspect import Parameter, signature
from math import ceil
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.cli.arguments import antenna, options
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job.storing import PointRequest
from field_unit.operations.measuring import point_request
from field_unit.rules.book import RuleBook, Technique
from field_unit.rules.technique import Declaration

if TYPE_CHECKING:
    from drivers.receivers.settings import ReceiverSettings
    from field_unit.survey.occupation import FinishedOccupation

_SECONDS_TO_GET_A_FIX = 60
_LONGEST_TIMEOUT = 86_400

OnLine = Annotated[
    str | None,
    typer.Option("--line", metavar="NAME", help="The line that it goes on, or that it begins."),
]


class How(NamedTuple):
    """The receiver, and a request that has yet to be given its name."""

    request: PointRequest
    receiver: str
    baud: int | None
    settings: "ReceiverSettings"
    config: Path | None
    timeout: float | None

    def occupy(self) -> "FinishedOccupation":
        from field_unit.cli.measuring.occupying import occupy
        from field_unit.controller.unit.protocol import Occupy

        seconds = self.timeout or _SECONDS_TO_GET_A_FIX + self.request.setup.epochs
        wanted = Occupy.of(self.request.ways, seconds)
        return occupy(self.receiver, self.baud, self.settings, self.config, wanted)


def measuring(command: Callable[..., int]) -> Callable[..., int]:
    """Gives a command the shared options, which reach it as its parameter `how`."""
    shared = signature(_how).parameters
    own = [each for each in signature(command).parameters.values() if each.name != "how"]

    def run(**given: Any) -> int:  # noqa: ANN401 - whatever typer converted
        return command(how=_how(**{name: given.pop(name) for name in shared}), **given)

    every = sorted((*own, *shared.values()), key=lambda each: each.default is not Parameter.empty)
    run.__signature__ = signature(run).replace(parameters=every)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in every}
    run.__doc__ = command.__doc__
    return run


def _how(
    receiver: Annotated[str, typer.Option(metavar="SOURCE", help=options.SOURCE_OR_UNIT_HELP)],
    rule: Annotated[
        str,
        typer.Option(
            metavar="ID",
            help="`detail` or `traverse`, whose rule follows the corrections in use; or one of "
            "the ids that `field-unit rules` lists.",
        ),
    ],
    antenna_height: antenna.Height,
    code: options.PointCode = None,
    epochs: Annotated[
        int | None, typer.Option(help="How many epochs to take, if more than the rule asks for.")
    ] = None,
    base_xyz: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y,Z", help="The base's position in ECEF metres, if the unit cannot see it."
        ),
    ] = None,
    technique: Annotated[
        Technique | None,
        typer.Option(
            case_sensitive=False, help="The network's technique, if the unit cannot see it."
        ),
    ] = None,
    override: Annotated[
        str | None,
        typer.Option(
            metavar="REASON",
            help="Store the point even if it fails, as non-compliant, with this reason.",
        ),
    ] = None,
    timeout: Annotated[
        float | None,
        typer.Option(
            parser=options.number,
            metavar="S",
            help="How many seconds to try for. Default: 60, and one more for each epoch.",
        ),
    ] = None,
    antenna_name: antenna.Name = None,
    antex: antenna.Antex = None,
    phase_centre_offset: antenna.PhaseCentreOffset = None,
    slant_radius: antenna.SlantRadius = None,
    slant_offset: antenna.SlantOffset = None,
    mask: Annotated[
        int | None,
        typer.Option(metavar="DEGREES", help="The elevation mask to set. Default: the rule's."),
    ] = None,
    rate: options.Rate = 1,
    systems: options.Systems = None,
    baud: options.Baud = None,
    config: options.ConfigFile = None,
    rule_book: options.BookFile = None,
    note: Annotated[str, typer.Option(metavar="TEXT", help="A note to keep with the point.")] = "",
) -> How:
    from drivers.receivers.settings import ReceiverSettings

    request = point_request(
        "-",
        RuleBook.load(rule_book),
        rule,
        AntennaSetup(
            antenna_height,
            antenna.slant(slant_radius, slant_offset),
            antenna.model(antenna_name, antex, phase_centre_offset),
        ),
        Declaration(None if base_xyz is None else options.ecef(base_xyz), technique),
        epochs=epochs,
        code=code,
        override=override,
        note=note,
    )
    settings = ReceiverSettings(
        rate_hz=rate,
        elevation_mask=ceil(max(way.rule.limits.min_elevation for way in request.ways))
        if mask is None
        else mask,
        systems=None if systems is None else options.systems(systems),
    )
    if receiver == options.UNIT_SOURCE and (mask, rate, systems, baud) != (None, 1, None, None):
        raise InputError(
            Message("The unit's receiver is set under [receiver] in its settings."),
            remedy=Remedy(cli="Edit those."),
            code="conflicting_options",
        )
    if timeout is not None and not 0 < timeout <= _LONGEST_TIMEOUT:
        raise InputError(
            Message("A timeout is above zero and at most {most}.", most=_LONGEST_TIMEOUT),
            remedy=Remedy("Give seconds."),
            code="out_of_range",
        )
    return How(request, receiver, baud, settings, config, timeout)
