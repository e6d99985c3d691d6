"""The models of the troposphere, by name."""

from drivers.message import Term


class TroposphereModel(Term):
    """A formula for the troposphere's delay, from the weather at a station."""

    NIELL = "niell"
    SAASTAMOINEN = "saastamoinen"
    HOPFIELD = "hopfield"
    SIMPLIFIED_HOPFIELD = "simplified-hopfield"
    CHAO = "chao"
    ESSEN_FROOME = "essen-froome"
    NONE = "none"  # for comparison only

    def is_unfit_for(self, rise: float) -> bool:
        """The simplified Hopfield model counts a rise twice, which costs 5 mm in 50 m."""
        return self is TroposphereModel.SIMPLIFIED_HOPFIELD and abs(rise) > 50
