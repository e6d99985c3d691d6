"""Which of a file's Zs are heights, and from which surface."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.asides import quoted
from field_unit.exchange.contents import Contents, FileLine, FilePoint
from field_unit.exchange.height_words import mentions_ellipsoidal_height, says_all_are_ellipsoidal
from field_unit.exchange.heights import ELLIPSOIDAL_Z, NO_Z, Surface
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND

_NEAR_THE_SEA = 10.0  # metres. Only among heights as low as this can one be exactly 0.
_HIGHEST_GEOID = 110.0  # metres from the ellipsoid
_SAME_HEIGHT = 0.002
_PLACEHOLDER = re.compile(r"-9{3,6}\.9*0*")
_IF_ELLIPSOIDAL = Remedy(
    cli="If it is ellipsoidal, import it with --z ellipsoidal instead.",
    page="If it is ellipsoidal, choose so.",
)

Height = float | None


class FileHeights:
    """Programs write 0 for a height that they do not have, so a 0 must earn belief."""

    def __init__(
        self, contents: Contents, file: str, chosen: Surface | None, metres_per_unit: float
    ) -> None:
        self._unit, self._is_list = metres_per_unit, contents.is_list
        self._is_known = bool(chosen or contents.surface)
        self._file = file
        # Words about ellipsoidal heights are explained if the file has those beside its Z.
        is_settled = chosen or any(point.ellipsoidal_height for point in contents.points)
        self._mention, is_said = _mention(() if is_settled else contents.asides)
        self._is_ellipsoidal = (chosen or contents.surface) is Surface.ELLIPSOIDAL
        self._is_ellipsoidal |= is_said and not self._is_known
        self._placeholders: Counter[float] = Counter()
        self._is_z_used, self._zeros, self._implausible = False, 0, 0
        self._low_layers = {
            point.layer
            for point in contents.points
            if self._has_low((point.z, point.ellipsoidal_height, point.orthometric_height))
        }
        self._has_heights = False

    @property
    def is_assumed(self) -> bool:
        return self._is_z_used and not self._is_known

    def of_point(self, point: FilePoint) -> tuple[Height, Height]:
        """The ellipsoidal height, and the orthometric."""
        is_low = point.layer in self._low_layers
        z = None if NO_Z in point.remarks else point.z
        given = (z, point.ellipsoidal_height, point.orthometric_height)
        z, ellipsoidal, orthometric = (self._height(each, is_low=is_low) for each in given)
        if point.orthometric_height == 0 and ellipsoidal and abs(ellipsoidal) < _HIGHEST_GEOID:
            orthometric = 0.0  # its h bears out that it is at the sea's level
        if z is not None:
            is_marked = ELLIPSOIDAL_Z in point.remarks
            if self._is_ellipsoidal or is_marked:
                ellipsoidal = z if ellipsoidal is None else ellipsoidal
                self._is_z_used |= not is_marked
            elif orthometric is None:
                orthometric, self._is_z_used = z, True
        if ellipsoidal is None and orthometric is None:
            self._zeros += 0 in given
        else:
            self._has_heights = True
        return ellipsoidal, orthometric

    def of_line(self, line: FileLine) -> list[tuple[Height, Height]] | None:
        """The orthometric height and the ellipsoidal of each vertex, or None for a flat line."""
        given = [vertex[2] for vertex in line.vertices]
        if not any(given):
            return None
        is_low = self._has_low(given)
        heights = [self._height(each, is_low=is_low) for each in given]
        self._is_z_used |= any(heights)
        return [(None, each) if self._is_ellipsoidal else (each, None) for each in heights]

    def warnings(self) -> Iterator[Message]:
        if self.is_assumed and self._is_ellipsoidal:
            yield Message(
                "{file} has the words {words!r}, so its Z was taken as the ellipsoidal height.",
                file=self._file,
                words=quoted(self._mention),
                remedy=Remedy(
                    cli="If it is orthometric, undo and import it with --z orthometric.",
                    page="If it is orthometric, choose so.",
                ),
            )
        elif self._mention and self._is_z_used and not self._is_ellipsoidal:
            yield Message(
                "{file} has the words {words!r}, but its Z was taken as the orthometric height.",
                file=self._file,
                words=quoted(self._mention),
                remedy=_IF_ELLIPSOIDAL,
            )
        elif self.is_assumed:
            yield Message(
                "The file does not say what its Z is, so it was taken as the orthometric height.",
                remedy=_IF_ELLIPSOIDAL,
            )
        for z, count in self._placeholders.items():
            yield Message.counted(
                "{count} height of {z:g} was taken as no height.",
                "{count} heights of {z:g} were taken as no height.",
                count=count,
                z=z,
            )
        if self._zeros and (self._is_list or self._has_heights):
            yield Message.counted(
                "{count} point has a Z of 0, which was taken as no height.",
                "{count} points have a Z of 0, which was taken as no height.",
                count=self._zeros,
            )
        if self._implausible:
            yield Message.counted(
                "{count} height that no ground has was left out.",
                "{count} heights that no ground has were left out.",
                count=self._implausible,
            )

    def _has_low(self, heights: Iterable[Height]) -> bool:
        return any(each and abs(each * self._unit) < _NEAR_THE_SEA for each in heights)

    def _height(self, given: Height, *, is_low: bool) -> Height:
        if given is None or (given == 0 and not is_low):
            return None
        if given <= -999 and _PLACEHOLDER.fullmatch(f"{given:.4f}"):
            self._placeholders[given] += 1
            return None
        if LOWEST_GROUND <= (height := given * self._unit) <= HIGHEST_GROUND:
            return height
        if self._is_list:
            raise InputError(
                Message("a height of {height} is implausible.", height=given),
                remedy=Remedy("Give metres."),
                code="implausible_height",
            )
        self._implausible += 1
        return None


def _mention(asides: Sequence[str]) -> tuple[str, bool]:
    """Words about ellipsoidal heights, and whether they say that all the heights are so."""
    if statement := next(filter(says_all_are_ellipsoidal, asides), ""):
        return statement, True
    return next(filter(mentions_ellipsoidal_height, asides), ""), False


def without_repeated_heights(points: list[FilePoint], warnings: list[Message]) -> list[FilePoint]:
    if not (repeats := sum(map(repeats_ellipsoidal, points))):
        return points
    warnings.append(
        Message.counted(
            "{count} point has the same Z as its ellipsoidal height, so it has no "
            "orthometric one from the file.",
            "{count} points have the same Z as their ellipsoidal height, so they have no "
            "orthometric one from the file.",
            count=repeats,
        )
    )
    return [
        p._replace(z=None, orthometric_height=None) if repeats_ellipsoidal(p) else p for p in points
    ]


def repeats_ellipsoidal(point: FilePoint) -> bool:
    """A receiver with no geoid writes its ellipsoidal height as the elevation too."""
    other = point.z if point.orthometric_height is None else point.orthometric_height
    ellipsoidal = point.ellipsoidal_height
    return bool(other and ellipsoidal and abs(other - ellipsoidal) < _SAME_HEIGHT)
