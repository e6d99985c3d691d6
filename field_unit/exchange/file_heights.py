"""Which of a file's Zs are heights, and from which surface."""

from collections.abc import Iterable, Iterator

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents, FileLine, FilePoint
from field_unit.exchange.heights import ELLIPSOIDAL_Z, NO_Z, Surface
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND

_NEAR_THE_SEA = 10.0  # metres. Only among heights as low as this can one be exactly 0.

Height = float | None


class FileHeights:
    """Programs write 0 for a height that they do not have, so a 0 must earn belief."""

    def __init__(self, contents: Contents, chosen: Surface | None, metres_per_unit: float) -> None:
        self._unit, self._is_list = metres_per_unit, contents.is_list
        self._is_known = bool(chosen or contents.surface)
        self._is_ellipsoidal = (chosen or contents.surface) is Surface.ELLIPSOIDAL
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
        if z is not None:
            is_marked = ELLIPSOIDAL_Z in point.remarks
            if self._is_ellipsoidal or is_marked:
                ellipsoidal = z if ellipsoidal is None else ellipsoidal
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
        if self.is_assumed:
            yield Message(
                "The file does not say what its Z is, so it was taken as the orthometric height.",
                remedy=Remedy(
                    cli="If it is ellipsoidal, import it with --z ellipsoidal instead.",
                    page="If it is ellipsoidal, choose so.",
                ),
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
