"""A ZED-F9P as a state machine: commands in, answers and epochs out, through its UART1."""

from datetime import datetime, timedelta
from random import Random

from drivers.ellipsoid import Geodetic
from drivers.framing.framer import Framer
from drivers.framing.frames import RtcmFrame, UbxFrame
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.simulator import rtcm_output
from field_unit.simulator.configuration import Configuration
from field_unit.simulator.nmea_output import NMEA_MESSAGES, NOTICE
from field_unit.simulator.raw_output import RawOutput
from field_unit.simulator.rtcm_input import Correction, CorrectionInput
from field_unit.simulator.scenario import Scenario
from field_unit.simulator.solution import Solution, given_position, solve
from field_unit.simulator.ubx_output import UBX_MESSAGES, end_of_epoch

_MESSAGES = UBX_MESSAGES | NMEA_MESSAGES | {"UBX_NAV_EOE": end_of_epoch}


class VirtualF9P:
    """A simulated ZED-F9P that follows a scenario. The caller owns its port and its clock."""

    def __init__(self, scenario: Scenario, now: datetime) -> None:
        self.scenario = scenario
        self.keys = Configuration(scenario.unknown_keys)
        self._start = (scenario.start or now).replace(microsecond=0)
        self._random = Random(scenario.seed)
        self._framer, self._raw = Framer(), RawOutput(Random(scenario.seed))
        self._corrections = CorrectionInput(Geodetic(*scenario.base))
        self._elapsed_ms = 0
        self._moment = scenario.at(0)

    @property
    def is_plugged_in(self) -> bool:
        return self._moment.step.link != "unplugged"

    @property
    def seconds_to_next_epoch(self) -> float:
        return (self._period_ms - self._elapsed_ms % self._period_ms) / 1000

    def receive(self, data: bytes) -> bytes:
        if self._moment.step.link != "up":
            return b""
        answers = b""
        for frame in self._framer.feed(data):
            if isinstance(frame, UbxFrame):
                answers += self.keys.answer(frame)
            elif isinstance(frame, RtcmFrame) and self.keys["CFG_UART1INPROT_RTCM3X"]:
                self._corrections.feed(frame, self._elapsed_ms / 1000)
        return answers

    def next_epoch(self) -> bytes:
        self._elapsed_ms += round(self.seconds_to_next_epoch * 1000)
        self._moment = self.scenario.at(self._elapsed_ms / 1000)
        if not self.is_plugged_in:
            self.keys.power_cycle()
            self._corrections = CorrectionInput(Geodetic(*self.scenario.base))
            self._raw.lose_lock()
        if self._moment.step.link != "up":
            return b""
        time = self._start + timedelta(milliseconds=self._elapsed_ms)
        solution = solve(time, self._moment, self._correction(), self.keys, self._random)
        messages = (encode(solution) for name, encode in _MESSAGES.items() if self._is_due(name))
        # No key switches the notice off, so every capture of this stream says what it is.
        return (
            NOTICE + self._raw_out(solution) + b"".join(messages) + self._corrections_out(solution)
        )

    def _raw_out(self, solution: Solution) -> bytes:
        time, seen, data = GpsTime.from_utc(solution.time).seconds, solution.in_view, b""
        if self._is_due("UBX_RXM_RAWX"):
            data += self._raw.measurements(time, self._moment.antenna, seen, self.scenario.bands)
        return data + (self._raw.navigation(time, seen) if self._is_due("UBX_RXM_SFRBX") else b"")

    def _correction(self) -> Correction | None:
        if self.scenario.corrections == "port" or self._corrections.has_heard:
            return self._corrections.at(self._elapsed_ms / 1000)
        step = self._moment.step
        return Correction(step.station_id, Geodetic(*self.scenario.base), step.correction_age)

    def _corrections_out(self, solution: Solution) -> bytes:
        position, station_id = given_position(self.keys), self.keys["CFG_RTCM_DF003_OUT"]
        if position is None or not self.keys["CFG_UART1OUTPROT_RTCM3X"]:
            return b""
        numbers = (1005, *rtcm_output.MSM_MESSAGES, 1230)
        due = [number for number in numbers if self._is_due(f"RTCM_3X_TYPE{number}")]
        return (
            rtcm_output.station(station_id, position) * (1005 in due)
            + rtcm_output.observations(station_id, solution.time, solution.used, due)
            + rtcm_output.glonass_biases(station_id) * (1230 in due)
        )

    def _is_due(self, message: str) -> bool:
        every = self.keys[f"CFG_MSGOUT_{message}_UART1"]
        return bool(every) and self._elapsed_ms // self._period_ms % every == 0

    @property
    def _period_ms(self) -> int:
        return self.keys["CFG_RATE_MEAS"] * self.keys["CFG_RATE_NAV"]
