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
