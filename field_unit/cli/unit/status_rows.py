"""A unit's status as labelled lines, with what matters most at the top.

The status arrives as JSON, so each enumerated value is turned back into its term to be said.
Terms of the controller are looked up by name: importing them would double the time of `status`.
"""

from collections.abc import Iterator

from drivers.epoch import Fix
from drivers.message import Message
from drivers.reference import BaseOrigin, Service
from drivers.system import modem as modems
from field_unit.cli.terminal.output import Words, countdown, metres
from field_unit.cli.terminal.rows import ALARM, SIMULATED, UNKNOWN, Row, counts_by_system, listed
from field_unit.controller.unit.client import Reply

# ModemManager's words. Any other is shown as it came.
_REGISTRATIONS = {
    "home": Message.within("cell", "home"),
    "roaming": Message.within("cell", "roaming"),
    "searching": Message.within("cell", "searching"),
    "denied": Message.within("cell", "denied"),
    "idle": Message.within("cell", "idle"),
    "unknown": UNKNOWN,
}


def status_rows(state: Reply) -> Iterator[Row]:
    job = state["job"] and Message("job {job}", job=state["job"])
    activity = state.get("condition", {}).get("activity")  # an older unit gives none
    doing = activity not in (None, state["role"]) and _term("Activity", activity)
    yield Message.within("row", "Role"), listed(_term("Role", state["role"]), doing, job)
    yield from ((ALARM, alarm["message"]) for alarm in state["alarms"])
    for key, rows in _PARTS.items():
        if state[key]:
            yield from rows(state[key])


def base_phase(base: Reply) -> Message:
    phase, seconds, needed = _term("Phase", base["phase"]), base["seconds"], base["seconds_needed"]
    if 0 < seconds < needed:
        return Message(
            "{phase} ({seconds} of {needed} s)", phase=phase, seconds=seconds, needed=needed
        )
    return phase


def _epoch(epoch: Reply) -> Iterator[Row]:
    across, up, age = epoch["sigma_horizontal"], epoch["sigma_vertical"], epoch["correction_age"]
    summary = listed(
        Fix(epoch["fix"]),
        None not in (across, up)
        and Message("±{across:.3f} m across, ±{up:.3f} m up", across=across, up=up),
        age is not None and Message("corrections {age:g} s old", age=age),
        epoch["simulated"] and SIMULATED,
    )
    yield Message.within("row", "Solution"), summary
    if epoch["latitude"] is not None:
        yield Message.within("row", "Antenna"), _position(epoch)
    yield Message.within("row", "Satellites"), counts_by_system(epoch["satellites_used"])


def _corrections(corrections: Reply) -> Iterator[Row]:
    for source in corrections["sources"]:
        state, age = source["state"], source["age"]
        is_in_use = source["name"] == corrections["active"] and state == "working"
        figures = listed(
            Message.within("cell", "in use") if is_in_use else _term("LinkState", state),
            age is not None and Message("heard {age:.1f} s ago", age=age),
            f"{source['bytes_per_second']} B/s",
            Message("{count} CRC failures", count=source["crc_failures"]),
        )
        yield Message.within("row", "Corrections"), _named(source["name"], figures)
        if source["radio"]:
            yield "", source["radio"]
        if is_in_use:
            messages = [
                Message("{number}({every:g} s)", number=number, every=every) if every else number
                for number, every in source["intervals"].items()
            ]
            yield (
                "",
                Message("{systems}: {messages: }", systems=source["systems"], messages=messages),
            )


def _reference(reference: Reply) -> Iterator[Row]:
    station, distance, service = reference["station"], reference["distance"], reference["service"]
    physical, note, antenna = reference["physical_station"], reference["note"], reference["antenna"]
    summary = listed(
        station and Message("station {id}", id=station["id"]),
        distance is not None and Message("{distance:.0f} m away", distance=distance),
        service
        and (
            Message.within("cell", "single base") if service == Service.SINGLE else service.upper()
        ),
        reference.get("declared_service") == service and service and Message("declared"),
        physical
        and service == Service.VRS
        and Message("made from station {id}", id=physical["id"]),
        antenna and Message("antenna {model}", model=antenna),
    )
    yield Message.within("row", "Reference"), summary or Message.within("cell", "not known yet")
    if station:
        yield "", _xyz(station["antenna_reference_point"])
    if note:
        height = Message("antenna height {height:.3f} m", height=note["antenna_height"])
        yield "", listed(note["name"], _origin(note["origin"]), height)


def _base(base: Reply) -> Iterator[Row]:
    resumed = base["resumed"] and Message(
        "resumed as set up at {time}", time=f"{base['started'][:19]}Z"
    )
    summary = listed(base_phase(base), base["name"], _origin(base["origin"]), resumed)
    yield Message.within("row", "Base"), summary
    if base["mark"]:
        yield Message.within("row", "Mark"), _position(base["mark"])
        yield Message.within("row", "Height"), base["antenna"]
        yield Message.within("row", "Broadcast"), _xyz(base["broadcast_xyz"])
    for output in base["outputs"]:
        yield from _output(output)


def _output(output: Reply) -> Iterator[Row]:
    dropped = output.get("epochs_dropped")
    summary = listed(
        _term("LinkState", output["state"]),
        output.get("address"),
        "rovers" in output and _connected(output["rovers"]),
        Message("{kilobytes:.1f} kB sent", kilobytes=output["bytes_sent"] / 1000),
        dropped and Message("{count} epochs dropped", count=dropped),
    )
    yield Message.within("row", "Output"), _named(output["name"], summary)
    if "radio" in output:
        trust = (
            Message.within("cell", "read back")
            if output["read_back"]
            else Message.within("cell", "as given")
        )
        yield "", listed(output["radio"], trust)
        yield (
            "",
            Message(
                "{messages}, {percent:.0f}% of the link",
                messages=output["messages"],
                percent=100 * output["load"],
            ),
        )


def _static(static: Reply) -> Iterator[Row]:
    label, planned = Message.within("row", "Session"), len(static["planned"])
    if session := static["session"]:
        where = Message("{number} on {point}", number=session["session"], point=session["point"])
        yield label, listed(where, session["rule"])
        yield Message.within("row", "To go"), countdown(session["seconds_to_go"])
    else:
        later = planned and Message("{count} planned", count=planned)
        yield label, listed(Message.within("cell", "none is open"), later)


def _position_out(out: Reply) -> Iterator[Row]:
    where = Message("{address} port {port}", address=out["address"], port=out["port"])
    yield Message.within("row", "NMEA out"), listed(where, _connected(out["clients"]))


def _receiver(receiver: Reply) -> Iterator[Row]:
    state = receiver["state"]
    is_read_only = state == "connected" and not receiver["configured"]
    summary = listed(
        _term("ReceiverState", state),
        receiver["identity"],
        is_read_only and Message.within("cell", "read-only"),
        Message("{count} bad checksums", count=receiver["bad_checksums"]),
    )
    yield Message.within("row", "Receiver"), _named(receiver["source"], summary)


def _power(power: Reply) -> Iterator[Row]:
    left = power["seconds_left"]
    summary = listed(
        f"{power['percent']:.0f}%",
        power["charging"] and Message.within("cell", "charging"),
        left and Message("about {hours:.1f} h left", hours=left / 3600),
    )
    yield Message.within("row", "Battery"), summary


def _modem(modem: Reply) -> Iterator[Row]:
    signal, used = modem["signal"], modem["bytes_used"]
    summary = listed(
        modems.State(modem["state"]),
        _REGISTRATIONS.get(modem["registration"], modem["registration"]),
        modem["operator"],
        modem["technology"],
        signal is not None and Message("signal {percent}%", percent=signal),
        used is not None and Message("{megabytes:.1f} MB used", megabytes=used / 1e6),
    )
    yield Message.within("row", "Modem"), summary


def _storage(storage: Reply) -> Iterator[Row]:
    free = storage["free_bytes"]
    room = UNKNOWN if free is None else Message("{gigabytes:.1f} GB free", gigabytes=free / 1e9)
    yield Message.within("row", "Storage"), room


def _term(enumeration: str, value: str) -> Message:
    return Message.looked_up(enumeration, value)


def _named(name: str, summary: Words) -> Message:
    return Message("{name}: {summary}", name=name, summary=summary)


def _origin(origin: str) -> Message:
    return Message("position: {origin}", origin=BaseOrigin(origin))


def _connected(count: int) -> Message:
    return Message("{count} connected", count=count)


def _position(at: Reply) -> str:
    return f"{at['latitude']:.8f}, {at['longitude']:.8f}, h {metres(at['ellipsoidal_height'])}"


def _xyz(axes: list[float]) -> str:
    return "X {:.4f}  Y {:.4f}  Z {:.4f}".format(*axes)


_PARTS = {
    "epoch": _epoch,
    "corrections": _corrections,
    "reference": _reference,
    "base": _base,
    "static": _static,
    "position_out": _position_out,
    "receiver": _receiver,
    "modem": _modem,
    "power": _power,
    "storage": _storage,
}
