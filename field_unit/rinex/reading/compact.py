"""The records of Hatanaka's compact RINEX, 1.0 and 3.0.

A record has a word for each type, parted by single blanks, and then the changes to its flags. An
empty word is a missing value, and `3&1234` begins an arc at 1.234. The arc's next words are its
first, second and from then on third differences, in thousandths.

The `hatanaka` package has no wheel for a Pi, and holds a file whole.
"""

from typing import NamedTuple

import numpy as np

from drivers.observations.measurements import Array
from drivers.observations.signals import LETTERS
from field_unit.rinex.reading.epochs import TextEpoch
from field_unit.rinex.reading.fields import Fields
from field_unit.rinex.reading.header import Header

_BLANK, _ZERO, _MINUS, _AMPERSAND, _NEWLINE = b" 0-&\n"
_HIGHEST_ORDER, _MOST_DIGITS = 5, 17


class _Words(NamedTuple):
    """A row to a record, and a column to a type."""

    numbers: Array
    is_given: Array
    begins: Array  # where an arc does
    orders: Array  # of those arcs
    flags: Array  # the change to the loss-of-lock character
    is_damaged: Array


class Expansion:
    """Undoes the differences in a file, all of whose epochs must pass through it in order."""

    def __init__(self, header: Header) -> None:
        self._is_old, self._counts = header.version < 3, np.zeros(256, int)
        for system, types in header.types.items():
            self._counts[ord(LETTERS[system])] = len(types)
        self._names: list[str] = []  # the last epoch's satellites, with a row each below
        shape = 0, self._counts.max()
        self._orders = np.zeros(shape, np.int8)
        self._depths = np.zeros(shape, np.int8)  # the order of the next word; 0 outside an arc
        self._flags = np.zeros(shape, np.uint8)
        self._terms = np.zeros((_HIGHEST_ORDER, *shape), np.int64)  # the value, its differences

    def fields(self, epochs: list[TextEpoch]) -> Fields:
        names, words = _split([record for each in epochs for record in each.records], self._counts)
        sizes, start = [], 0
        for epoch in epochs:
            rows = slice(start, start + len(epoch.records))
            self._follow([record[:3] for record in epoch.records], is_fresh=epoch.is_fresh)
            if not self._advance(_Words(*(each[rows] for each in words))):
                break
            sizes.append(len(epoch.records))
            start = rows.stop
        values = np.where(words.is_given, words.numbers / 1000, np.nan)[:start]
        return Fields(sizes, names[:start], values, words.flags[:start], words.is_damaged[:start])

    def _follow(self, names: list[str], *, is_fresh: bool) -> None:
        """Moves each satellite's state to its row in this epoch. A new one has zeros."""
        if names == self._names and not is_fresh:
            return
        known = {} if is_fresh else {name: row for row, name in enumerate(self._names)}
        rows = np.array([known.get(name, -1) for name in names], int)

        def moved(state: Array) -> Array:
            new = np.zeros((*state.shape[:-2], len(rows), state.shape[-1]), state.dtype)
            new[..., rows >= 0, :] = state[..., rows[rows >= 0], :]
            return new

        states = self._orders, self._depths, self._flags, self._terms
        self._orders, self._depths, self._flags, self._terms = map(moved, states)
        self._names = names

    def _advance(self, words: _Words) -> bool:
        """Turns one epoch's numbers and flags into their values, in place. False if damaged."""
        goes_on = words.is_given & ~words.begins
        if (words.is_damaged | goes_on & (self._depths == 0)).any():
            return False
        depths, numbers = self._depths * goes_on, words.numbers
        deepest = depths.max(initial=0)
        self._terms[deepest : deepest + 1] = numbers
        for level in reversed(range(deepest)):
            numbers += self._terms[level] * (depths > level)
            self._terms[level] = numbers
        np.copyto(self._orders, words.orders, where=words.begins)
        self._depths = np.minimum(depths + 1, self._orders) * words.is_given

        np.copyto(self._flags, words.flags, where=words.flags != _BLANK)
        self._flags *= self._flags != _AMPERSAND
        if self._is_old:  # where a missing value clears its flags
            self._flags *= words.is_given
        words.flags[:] = self._flags
        return True


def _split(records: list[str], counts: Array) -> tuple[Array, _Words]:
    """The satellites' names and their words. `counts` has the types for each system's letter."""
    encoded = "\n".join([*records, ""]).encode("ascii", "replace")
    text = np.frombuffer(encoded, np.uint8).copy()
    ends = np.flatnonzero(text == _NEWLINE)
    starts = np.append(0, ends + 1)[:-1]
    in_names = starts[:, None] + np.arange(3)
    names = text[in_names]
    text[in_names] = _ZERO, _ZERO, _BLANK  # so that a blank comes before every word

    gaps = np.flatnonzero((text == _BLANK) | (text == _NEWLINE))
    count, columns = counts[names[:, 0]][:, None], np.arange(counts.max())
    first, last = np.searchsorted(gaps, starts)[:, None], np.searchsorted(gaps, ends)[:, None]
    edges = gaps[np.minimum(first + np.minimum(np.arange(len(columns) + 1), count), last)]
    is_given = np.diff(edges) > 1

    places = edges[:, -1:] + 1 + 2 * columns
    flags = np.where(places < ends[:, None], text.take(places, mode="clip"), _BLANK)

    def spread(given: Array) -> Array:
        whole = np.zeros(is_given.shape, given.dtype)
        whole[is_given] = given
        return whole

    parsed = _parse(text, edges[:, :-1][is_given] + 1, edges[:, 1:][is_given])
    numbers, begins, orders, is_damaged = map(spread, parsed)
    return names, _Words(numbers, is_given, begins, orders, flags, is_damaged | (count == 0))


def _parse(text: Array, starts: Array, ends: Array) -> tuple[Array, Array, Array, Array]:
    """Each word's number, whether it begins an arc, that arc's order, and whether it is damaged."""
    begins, orders = text[starts + 1] == _AMPERSAND, (text[starts] - _ZERO).astype(np.int8)
    starts = starts + 2 * begins
    is_negative = text[starts] == _MINUS
    lengths = ends - starts - is_negative
    is_damaged = (lengths < 1) | (lengths > _MOST_DIGITS)
    is_damaged |= begins & ((orders < 1) | (orders > _HIGHEST_ORDER))
    numbers, longer = np.zeros(len(starts), np.int64), np.arange(len(starts))
    for place in range(_MOST_DIGITS):  # from the units up, among ever fewer words
        longer = longer[lengths[longer] > place]
        digits = text[ends[longer] - 1 - place] - _ZERO
        numbers[longer] += digits * np.int64(10**place)
        is_damaged[longer[digits > 9]] = True
    return np.where(is_negative, -numbers, numbers), begins, orders, is_damaged
