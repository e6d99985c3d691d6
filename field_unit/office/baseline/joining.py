"""A station's hourly or daily files, as one recording."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.measurements import Array
from drivers.observations.signals import Signal
from field_unit.office.baseline.recording import Recording, SignalTrack
from field_unit.survey.static.logged import LONGEST_BREAK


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
        goes_on = groups and each.first <= max(e.last for e in groups[-1]) + LONGEST_BREAK
        if goes_on and _is_same_set_up(groups[-1][0], each):
            groups[-1].append(each)
        else:
            groups.append([each])
    return [_joined(group) if len(group) > 1 else group[0] for group in groups]


def _is_same_set_up(one: Recording, other: Recording) -> bool:
    return (one.antenna, one.eccentricity) == (other.antenna, other.eccentricity)


def _joined(recordings: Sequence[Recording]) -> Recording:
    """Where files overlap, the one with the closer epochs counts."""
    ranked = sorted(recordings, key=lambda e: (round((e.last - e.first) / len(e.times)), e.first))
    times: dict[int, float] = {}
    parts: dict[Signal, list[SignalTrack]] = defaultdict(list)
    for at, each in enumerate(ranked):
        taken = [(better.first, better.last) for better in ranked[:at]]
        seconds = [s for s in each.times if not any(first <= s <= last for first, last in taken)]
        times |= {second: each.times[second] for second in seconds}
        for signal, track in each.tracks.items():
            taken_rows = track.rows(np.isin(track.seconds, seconds))
            parts[signal].append(taken_rows._replace(arcs=_losses_of_lock(taken_rows)))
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


def _losses_of_lock(track: SignalTrack) -> Array:
    """Since the same satellite's row before."""
    losses = np.zeros_like(track.arcs)
    for rows in _by_satellite(track):
        losses[rows] = np.diff(track.arcs[rows], prepend=0)
    return losses


def _in_order(tracks: Sequence[SignalTrack]) -> SignalTrack:
    """Their `arcs` hold losses of lock, which are counted through all of the files."""
    whole = SignalTrack(*map(np.concatenate, zip(*tracks, strict=True)))
    whole = whole.rows(np.argsort(whole.seconds, kind="stable"))
    for rows in _by_satellite(whole):
        whole.arcs[rows] = np.cumsum(whole.arcs[rows])
    return whole


def _by_satellite(track: SignalTrack) -> Iterator[Array]:
    return (np.flatnonzero(track.numbers == number) for number in np.unique(track.numbers))
