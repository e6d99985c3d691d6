"""An occupation for `measure`: in the running unit, or on a receiver opened for the purpose."""

from drivers.receivers.settings import ReceiverSettings
from field_unit.cli.arguments.sources import open_source
from field_unit.cli.measuring.progress import show_progress
from field_unit.cli.terminal.output import warn
from field_unit.controller.occupying import run_occupation
from field_unit.controller.receiver import receiver_events
from field_unit.controller.unit.client import Reply, ask
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import Occupied, Occupy, Progress
from field_unit.documents.encoding import as_json
from field_unit.survey.occupation import FinishedOccupation

_UNIT_GRACE_SECONDS = 10


async def directly(
    receiver: str, baud: int | None, settings: ReceiverSettings, wanted: Occupy
) -> FinishedOccupation:
    async with open_source(receiver, baud) as source:
        with show_progress() as progress:
            events = receiver_events(source, settings)
            return await run_occupation(
                source, events, wanted.rule, wanted.setup, wanted.seconds, progress
            )


def in_unit(paths: UnitPaths, wanted: Occupy) -> FinishedOccupation:
    with show_progress() as show:

        def tell(reply: Reply) -> None:
            progress = Progress.model_validate_json(as_json(reply))
            warn(progress.warning)
            if progress.reduction:
                show(progress.reduction)

        result = ask(paths, wanted.model_dump_json(), tell, wanted.seconds + _UNIT_GRACE_SECONDS)
    return Occupied.model_validate_json(as_json(result)).finished
