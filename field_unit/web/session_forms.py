"""The bodies of requests about static sessions."""

from datetime import datetime

from pydantic import Field

from field_unit.controller.handheld.keys import Text
from field_unit.files.toml import Table
from field_unit.geodesy.antenna import Slant
from field_unit.operations.static import planning
from field_unit.rinex.version import Version
from field_unit.survey.static.form import Form
from field_unit.survey.static.timing import Split, Timing


class SlantEdge(Table):
    """Where on the antenna a slant height was taped to."""

    radius: float
    above_reference_point: float = 0.0

    def to_slant(self) -> Slant:
        return Slant(self.radius, self.above_reference_point)


class SessionForm(Table):
    """`before` and `after` are the antenna's height, as taped. The rule overrides `interval`."""

    point: str
    rule: str | None = None
    interval: int = 15
    baseline: float | None = None
    on_pillar: bool = False
    is_known: bool = False
    before: tuple[float, ...] = ()
    after: tuple[float, ...] = ()
    slant: SlantEdge | None = None
    antenna: str = ""
    antenna_serial: str = ""
    receiver_serial: str = ""
    observer: str = ""
    agency: str = ""
    notes: str = ""
    rinex_version: Version = Version.V3

    def to_form(self) -> Form:
        return Form(
            point=self.point,
            rule=self.rule or None,
            interval=self.interval,
            baseline=self.baseline,
            on_pillar=self.on_pillar,
            is_known=self.is_known,
            before=self.before,
            after=self.after,
            slant=self.slant.to_slant() if self.slant else None,
            antenna=self.antenna,
            antenna_serial=self.antenna_serial,
            receiver_serial=self.receiver_serial,
            observer=self.observer,
            agency=self.agency,
            notes=self.notes,
            rinex_version=self.rinex_version,
        )


class SessionTiming(Table):
    """With no start it begins at once. `auto_stop` ends it when the rule's time is reached."""

    start: datetime | None = None
    minutes: float | None = None
    auto_stop: bool = False
    split: Split | None = None
    every_day: bool = False

    def to_timing(self) -> Timing:
        return Timing(self.start, self.minutes, self.auto_stop, self.split, self.every_day)


class SessionStart(Table):
    """A session to start or to plan."""

    form: SessionForm
    timing: SessionTiming = Field(default_factory=SessionTiming)


class SessionEdit(Table):
    """Corrections to a session's form. A `slant` of null says that the heights are vertical."""

    point: Text | None = None
    before: tuple[float, ...] | None = None
    after: tuple[float, ...] | None = None
    slant: SlantEdge | None = None
    antenna: Text | None = None
    observer: Text | None = None
    notes: Text | None = None

    def to_edit(self) -> planning.FormEdit:
        return planning.FormEdit(
            point=self.point,
            before=self.before,
            after=self.after,
            slant=self.slant.to_slant() if self.slant else None,
            is_vertical="slant" in self.model_fields_set and self.slant is None,
            antenna=self.antenna,
            observer=self.observer,
            notes=self.notes,
        )


class SessionImport(Table):
    """Uploaded RINEX, whose headers fill in what the form leaves empty.

    `again` imports observations that the job has already.
    """

    batch: Text
    form: SessionForm
    again: bool = False


class SessionAmendment(Table):
    """For an imported session: uploaded navigation files, or a rule and what its limits go by."""

    batch: Text | None = None
    rule: Text | None = None
    baseline: float | None = None
    on_pillar: bool | None = None
    is_known: bool | None = None

    def to_edit(self) -> planning.FormEdit:
        return planning.FormEdit(
            baseline=self.baseline, on_pillar=self.on_pillar, is_known=self.is_known
        )


class BatchFile(Table):
    """A file's name, and the batch that it joins. With none, it begins a new one."""

    name: Text
    batch: Text | None = None
