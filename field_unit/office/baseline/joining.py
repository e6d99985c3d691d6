"""A station's hourly or daily files, as one recording."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.signals import Signal
from field_unit.office.baseline.recording import Recording, SignalTrack

_LONGEST_BREAK = 600
_ARCS_IN_A_FILE = 10**6


def joined_by_set_up(recordings: Sequence[Recording]) -> list[Recording]:
    """One recording for each unbroken stretch of time under one antenna at one height."""
    for one, other in combinations(recordings, 2):
        is_simultaneous = one.first < other.last and other.first < one.last
        if is_simultaneous and not _is_same_set_up(one, other):
            raise InputError(
                Message(
                    "{one} and {other} are of one station at one time, but differ in the antenna "
                    "or its height.",
                    one=one.path.name,
                    other=other.path.name,
                ),
                remedy=Remedy("Keep the right one."),
                code="conflicting_files",
            )
    groups: list[list[Recording]] = []
    for each in sorted(recordings, key=lambda recording: recording.first):
        goes_on = groups and each.first <= max(e.last for e in groups[-1]) + _LONGEST_BREAK
        if goes_on and _is_same_set_up(groups[-1][0], each):
            groups[-1].append(each)
        else:
            groups.append([each])
    return [_joined(group) if len(group) > 1 else group[0] for group in groups]


def _is_same_set_up(one: Recording, other: Recording) -> bool:
    return (one.antenna, one.eccentricity) == (other.antenna, other.eccentricity)


def _joined(recordings: Sequence[Recording]) -> Recording:
    """Where files overlap, the one with the closer epochs counts. Each file starts new arcs."""
    ranked = sorted(recordings, key=lambda e: (round((e.last - e.first) / len(e.times)), e.first))
    times: dict[int, float] = {}
    parts: dict[Signal, list[SignalTrack]] = defaultdict(list)
    for at, each in enumerate(ranked):
        taken = [(better.first, better.last) for better in ranked[:at]]
        seconds = [s for s in each.times if not any(first <= s <= last for first, last in taken)]
        times |= {second: each.times[second] for second in seconds}
        for signal, track in each.tracks.items():
            apart = track._replace(arcs=track.arcs + at * _ARCS_IN_A_FILE)
            parts[signal].append(apart.rows(np.isin(track.seconds, seconds)))
    return replace(
        ranked[0],
        paths=tuple(path for each in ranked for path in each.paths),
        is_simulated=any(each.is_simulated for each in ranked),
        first=min(each.first for each in ranked),
        last=max(each.last for each in ranked),
        times=times,
        tracks={signal: _in_order(tracks) for signal, tracks in parts.items()},
        warnings=[warning for each in ranked for warning in each.warnings],
    )


def _in_order(tracks: Sequence[SignalTrack]) -> SignalTrack:
    whole = SignalTrack(*map(np.concatenate, zip(*tracks, strict=True)))
    return whole.rows(np.argsort(whole.seconds, kind="stable"))
