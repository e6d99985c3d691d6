"""A unit's status as labelled lines, with what matters most at the top."""

from collections.abc import Iterator

from field_unit.cli.terminal.output import countdown, metres
from field_unit.controller.unit.client import Reply

Row = tuple[str, str]


def status_rows(state: Reply) -> Iterator[Row]:
    yield "Role", _listed(state["role"], state["job"] and f"job {state['job']}")
    yield from (("ALARM", alarm["message"]) for alarm in state["alarms"])
    for key, rows in _PARTS.items():
        if state[key]:
            yield from rows(state[key])


def _epoch(epoch: Reply) -> Iterator[Row]:
    sigmas, age = (epoch["sigma_horizontal"], epoch["sigma_vertical"]), epoch["correction_age"]
    yield (
        "Solution",
        _listed(
            epoch["fix"],
            None not in sigmas and "±{:.3f} m across, ±{:.3f} m up".format(*sigmas),
            age is not None and f"corrections {age:g} s old",
            epoch["simulated"] and "SIMULATED",
        ),
    )
    if epoch["latitude"] is not None:
        yield "Antenna", _place(epoch)
    used = (epoch["satellites_used"] or {}).items()
    yield "Satellites", _listed(*(f"{system} {count}" for system, count in used)) or "unknown"


def _corrections(corrections: Reply) -> Iterator[Row]:
    for source in corrections["sources"]:
        is_in_use = source["name"] == corrections["active"] and source["state"] == "working"
        figures = _listed(
            "in use" if is_in_use else source["state"],
            source["age"] is not None and f"heard {source['age']:.1f} s ago",
            f"{source['bytes_per_second']} B/s",
            f"{source['crc_failures']} CRC failures",
        )
        yield "Corrections", f"{source['name']}: {figures}"
        if source["radio"]:
            yield "", source["radio"]
        if is_in_use:
            seen = source["intervals"].items()
            messages = " ".join(f"{n}({every:g} s)" if every else n for n, every in seen)
            yield "", f"{_listed(*source['systems'])}: {messages}"


def _reference(reference: Reply) -> Iterator[Row]:
    station, distance, service = reference["station"], reference["distance"], reference["service"]
    physical, note = reference["physical_station"], reference["note"]
    summary = _listed(
        station and f"station {station['id']}",
        distance is not None and f"{distance:.0f} m away",
        service and ("single base" if service == "single" else service.upper()),
        physical and f"made from station {physical['id']}",
        reference["antenna"] and f"antenna {reference['antenna']}",
    )
    yield "Reference", summary or "not known yet"
    if station:
        yield "", _xyz(station["antenna_reference_point"])
    if note:
        height = f"antenna height {note['antenna_height']:.3f} m"
        yield "", _listed(note["name"], f"position: {note['origin']}", height)


def _base(base: Reply) -> Iterator[Row]:
    resumed = base["resumed"] and f"resumed as set up at {base['started'][:19]}Z"
    yield "Base", _listed(base_phase(base), base["name"], f"position: {base['origin']}", resumed)
    if base["mark"]:
        yield "Mark", _place(base["mark"])
        yield "Height", base["antenna"]
        yield "Broadcast", _xyz(base["broadcast_xyz"])
    for output in base["outputs"]:
        summary = _listed(
            output["state"],
            output.get("address"),
            "rovers" in output and f"{output['rovers']} connected",
            f"{output['bytes_sent'] / 1000:.1f} kB sent",
            output.get("epochs_dropped") and f"{output['epochs_dropped']} epochs dropped",
        )
        yield "Output", f"{output['name']}: {summary}"
        if "radio" in output:
            yield "", _listed(output["radio"], "read back" if output["read_back"] else "as given")
            yield "", f"{output['messages']}, {output['load']:.0%} of the link"


def base_phase(base: Reply) -> str:
    is_counting = 0 < base["seconds"] < base["seconds_needed"]
    count = f" ({base['seconds']} of {base['seconds_needed']} s)" if is_counting else ""
    return f"{base['phase']}{count}"


def _static(static: Reply) -> Iterator[Row]:
    if session := static["session"]:
        yield "Session", _listed(f"{session['session']} on {session['point']}", session["rule"])
        yield "To go", countdown(session["seconds_to_go"])
    else:
        yield (
            "Session",
            _listed("none is open", static["planned"] and f"{len(static['planned'])} planned"),
        )


def _position_out(out: Reply) -> Iterator[Row]:
    yield "NMEA out", f"{out['address']} port {out['port']}, {out['clients']} connected"


def _receiver(receiver: Reply) -> Iterator[Row]:
    is_read_only = receiver["state"] == "connected" and not receiver["configured"]
    summary = _listed(
        receiver["state"],
        receiver["identity"],
        is_read_only and "read-only",
        f"{receiver['bad_checksums']} bad checksums",
        receiver["refused"] and f"lacks {_listed(*receiver['refused'])}",
    )
    yield "Receiver", f"{receiver['source']}: {summary}"


def _power(power: Reply) -> Iterator[Row]:
    left = power["seconds_left"]
    yield (
        "Battery",
        _listed(
            f"{power['percent']:.0f}%",
            power["charging"] and "charging",
            left and f"about {left / 3600:.1f} h left",
        ),
    )


def _modem(modem: Reply) -> Iterator[Row]:
    signal, used = modem["signal"], modem["bytes_used"]
    yield (
        "Modem",
        _listed(
            modem["state"],
            modem["registration"],
            modem["operator"],
            modem["technology"],
            signal is not None and f"signal {signal}%",
            used is not None and f"{used / 1e6:.1f} MB used",
        ),
    )


def _storage(storage: Reply) -> Iterator[Row]:
    free = storage["free_bytes"]
    yield "Storage", "unknown" if free is None else f"{free / 1e9:.1f} GB free"


def _place(at: Reply) -> str:
    return f"{at['latitude']:.8f}, {at['longitude']:.8f}, h {metres(at['ellipsoidal_height'])}"


def _xyz(axes: list[float]) -> str:
    return "X {:.4f}  Y {:.4f}  Z {:.4f}".format(*axes)


def _listed(*parts: object) -> str:
    return ", ".join(str(part) for part in parts if part)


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
