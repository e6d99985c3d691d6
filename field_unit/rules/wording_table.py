"""Each check's label, unit and remedies, by its id. A new check needs one row here."""

from collections.abc import Callable
from typing import NamedTuple

from drivers.epoch import Fix
from drivers.message import Message, Remedy, Term
from drivers.reference import MarkClass, Service
from field_unit.geodesy.control_kinds import ControlKind


class Unit(NamedTuple):
    """The unit in which a check's numbers are shown."""

    after: Callable[[str], Message]  # puts its symbol after a number
    size: float = 1  # in the check's own metres or seconds


_COUNT = Unit(lambda number: Message("{number}", number=number))
_DEGREES = Unit(lambda number: Message("{number}°", number=number))
_METRES = Unit(lambda number: Message("{number} m", number=number))
_KILOMETRES = Unit(lambda number: Message("{number} km", number=number), 1000)
_SECONDS = Unit(lambda number: Message("{number} s", number=number))
_MINUTES = Unit(lambda number: Message("{number} min", number=number), 60)
_PPM = Unit(lambda number: Message("{number} ppm", number=number))
_PER_CENT = Unit(lambda number: Message("{number} %", number=number))

_NO_REMEDY = Remedy()


class Wording(NamedTuple):
    """How one check is shown: its label, what to do when it does not pass, and its unit."""

    label: Message
    if_failed: Remedy = _NO_REMEDY
    if_unknown: Remedy = _NO_REMEDY
    unit: Unit = _COUNT
    decimals: int = 0
    terms: type[Term] | None = None  # of a check whose values are words, not numbers


_OPEN_SKY = Remedy(
    cli="Move clear of trees and walls, or fix the point by offsets.",
    page="Move clear of trees and walls, or tape it as a hidden point.",
)
_NEEDS_SKY = Remedy(
    cli="Switch on GSA and GSV, or NAV-SAT, in the receiver; for a RINEX file, give --nav.",
    page="Switch on GSA and GSV, or NAV-SAT, in the receiver; for a RINEX file, add its orbits.",
)
_NEEDS_REFERENCE = Remedy(
    cli="Declare the base with --base-xyz=X,Y,Z; or, on a network, measure under a network rule.",
    page="Check the corrections. On a network, choose a network rule; else declare "
    "the base under More options.",
)
_NEEDS_POSITIONS = Remedy(
    cli="Wait for a position; GGA must give both altitude and geoid separation.",
    page="Wait for a position with a height.",
)
_NEEDS_PRECISION = Remedy("Wait for a position, or switch on GST in the receiver.")
_STEADY = Remedy("Hold the pole still, or use a bipod.")
_NEEDS_SECOND = Remedy("Occupy the point a second time.")
_DISAGREE = Remedy(
    cli="Check the mark and both pole heights; to start afresh, use --if-exists supersede.",
    page="Check the mark and both pole heights, or replace the old point.",
)
_MORE_SIDES = Remedy("Tape the height from each side that the rule asks for.")
_MORE_TIES = Remedy("Observe it from a further known point.")
_KINDS = Remedy("Add such stations' files, and mark their kind in the control file.")
_PRECISE = Remedy("Give the day's final SP3 orbits.")
_LONGER = Remedy("Observe for longer, or from nearer points.")
_CENTRING = Remedy("Check the centring of the set-ups that the processing names.")
_TAPING = Remedy("Check the antenna heights of the set-ups that the processing names.")

WORDING = {
    "datum": Wording(
        Message.within("check", "The receiver's datum"),
        Remedy("Set the receiver to WGS84, so that it shifts nothing; the job does the datum."),
    ),
    "fix": Wording(
        Message.within("check", "Solution"),
        Remedy("Wait for a fixed solution; check the corrections and the sky."),
        terms=Fix,
    ),
    "satellites": Wording(
        Message.within("check", "Satellites of one system"), _OPEN_SKY, _NEEDS_SKY
    ),
    "elevation_mask": Wording(
        Message.within("check", "Lowest satellite used"),
        Remedy(
            cli="Raise the receiver's elevation mask.",
            page="Raise the receiver's mask under Set-up.",
        ),
        _NEEDS_SKY,
        unit=_DEGREES,
    ),
    "reference_distance": Wording(
        Message.within("check", "Distance to the base"),
        Remedy("Move the base closer, or use network RTK."),
        _NEEDS_REFERENCE,
        unit=_METRES,
    ),
    "technique": Wording(
        Message.within("check", "Network technique"),
        Remedy("Choose a mount point with an allowed technique, or a single-base rule."),
        Remedy(
            cli="The stream does not name it; declare it with --technique vrs, fkp or mac.",
            page="The stream does not name it; declare it under More options.",
        ),
        terms=Service,
    ),
    "virtual_station_distance": Wording(
        Message.within("check", "Distance to the virtual station"),
        Remedy("The network is serving a distant station; reconnect to get a virtual one here."),
        unit=_METRES,
    ),
    "correction_age": Wording(
        Message.within("check", "Correction age"),
        Remedy("Check the radio or mobile link."),
        Remedy("The receiver gives an age below zero; restart it, and check the base's time."),
        unit=_SECONDS,
        decimals=1,
    ),
    "reference_stations": Wording(
        Message.within("check", "Reference stations"),
        Remedy("The reference changed, or the receiver has a second source; stay on the point."),
        Remedy("No reference station is known yet; check the corrections, or declare it."),
    ),
    "rounding": Wording(
        Message.within("check", "Last digit of the position"),
        Remedy("Set the receiver to send more decimals."),
        _NEEDS_POSITIONS,
        unit=_METRES,
        decimals=4,
    ),
    "sigma_horizontal": Wording(
        Message.within("check", "Horizontal accuracy"),
        _OPEN_SKY,
        _NEEDS_PRECISION,
        unit=_METRES,
        decimals=3,
    ),
    "sigma_vertical": Wording(
        Message.within("check", "Height accuracy"),
        _OPEN_SKY,
        _NEEDS_PRECISION,
        unit=_METRES,
        decimals=3,
    ),
    "sway_horizontal": Wording(
        Message.within("check", "Pole movement, horizontal"),
        _STEADY,
        _NEEDS_POSITIONS,
        unit=_METRES,
        decimals=3,
    ),
    "sway_vertical": Wording(
        Message.within("check", "Pole movement, vertical"),
        _STEADY,
        _NEEDS_POSITIONS,
        unit=_METRES,
        decimals=3,
    ),
    "interval": Wording(
        Message.within("check", "Interval between epochs"),
        Remedy("Set the receiver to 1 Hz and check its link for gaps."),
        Remedy(
            cli="It takes two dated epochs in order; wait, or switch on RMC or ZDA in the "
            "receiver.",
            page="It takes two dated epochs; wait, or switch on RMC or ZDA in the receiver.",
        ),
        unit=_SECONDS,
        decimals=1,
    ),
    "epochs": Wording(
        Message.within("check", "Good epochs in a row"), Remedy("Stay on the point longer.")
    ),
    "occupation_separation": Wording(
        Message.within("check", "Time between occupations"),
        Remedy("Come back later."),
        _NEEDS_SECOND,
        unit=_SECONDS,
    ),
    "difference_easting": Wording(
        Message.within("check", "Difference in Y (easting)"),
        _DISAGREE,
        _NEEDS_SECOND,
        unit=_METRES,
        decimals=3,
    ),
    "difference_northing": Wording(
        Message.within("check", "Difference in X (northing)"),
        _DISAGREE,
        _NEEDS_SECOND,
        unit=_METRES,
        decimals=3,
    ),
    "difference_height": Wording(
        Message.within("check", "Difference in ellipsoidal height"),
        _DISAGREE,
        _NEEDS_SECOND,
        unit=_METRES,
        decimals=3,
    ),
    "base_class": Wording(
        Message.within("check", "Class of the base's point"),
        Remedy(
            cli="Set the base on such a point; or measure its mark as one, and give that to "
            "`field-unit base move`.",
            page="Set the base on such a point; or measure its mark as one, and give that under "
            "Correct a base.",
        ),
        terms=MarkClass,
    ),
    "frequencies": Wording(
        Message.within("check", "Frequencies"),
        Remedy("Use a receiver and an antenna for two bands."),
        Remedy("It takes enough satellites to tell."),
    ),
    "logging_interval": Wording(
        Message.within("static check", "Interval between epochs"),
        Remedy("Convert the raw data at a shorter interval."),
        unit=_SECONDS,
    ),
    "duration": Wording(
        Message.within("check", "Qualifying time"),
        Remedy("Log for longer; only time with enough satellites above the mask counts."),
        Remedy("It depends on the elevations, the baseline or the mount; give what is missing."),
        unit=_MINUTES,
        decimals=1,
    ),
    "baseline": Wording(
        Message.within("check", "Expected baseline"),
        Remedy("Use a nearer reference point."),
        unit=_KILOMETRES,
        decimals=1,
    ),
    "heights": Wording(
        Message.within("check", "Height readings"),
        Remedy("Tape the antenna's height."),
        Remedy(
            cli="Give one with --before or --after.",
            page="Type one under Correct the record.",
        ),
    ),
    "heights_before": Wording(
        Message.within("check", "Height readings before"),
        _MORE_SIDES,
        Remedy(
            cli="Give them with --before.",
            page="Type them under Correct the record.",
        ),
    ),
    "heights_after": Wording(
        Message.within("check", "Height readings after"),
        _MORE_SIDES,
        Remedy(
            cli="Tape it again, and give that with --after.",
            page="Tape the height again, and type it below.",
        ),
    ),
    "height_disagreement": Wording(
        Message.within("check", "Spread of the height readings"),
        Remedy("Tape it again; if the tripod has moved or sunk, repeat the session."),
        Remedy("It takes readings before and after."),
        unit=_METRES,
        decimals=3,
    ),
    "height_change": Wording(
        Message.within("check", "Height change between two sessions"),
        Remedy("Set the antenna higher or lower for a further session."),
        Remedy("A new point without a pillar needs a second session, at another antenna height."),
        unit=_METRES,
        decimals=3,
    ),
    "header_height": Wording(
        Message.within("check", "Header's height less the readings"),
        Remedy("Correct the header, or the readings."),
        unit=_METRES,
        decimals=3,
    ),
    "movement": Wording(
        Message.within("check", "Movement of the antenna"),
        Remedy("The antenna was moved while logging; repeat it."),
        unit=_METRES,
    ),
    "baseline_length": Wording(
        Message.within("check", "Longest baseline"),
        Remedy("Tie it to a nearer point."),
        unit=_KILOMETRES,
        decimals=1,
    ),
    "common_time": Wording(
        Message.within("check", "Common time of a baseline"),
        Remedy("Observe both ends together for longer."),
        unit=_MINUTES,
        decimals=1,
    ),
    "common_interval": Wording(
        Message.within("check", "Interval common to a baseline's ends"),
        Remedy("Use a file with closer epochs."),
        unit=_SECONDS,
    ),
    "unsound_set_ups": Wording(
        Message.within("check", "Sessions with a doubtful set-up"),
        Remedy("Correct or leave out those warned of."),
    ),
    "float_baselines": Wording(
        Message.within("check", "Baselines that did not fix"),
        Remedy("Try another mask, or observe them again."),
    ),
    "uncalibrated_baselines": Wording(
        Message.within("check", "Baselines with an unknown antenna"),
        Remedy("Name both antennas, and give an ANTEX file."),
    ),
    "unmodelled_baselines": Wording(
        Message.within("check", "Baselines with no troposphere model"),
        Remedy("Process them with one."),
    ),
    "processing_mask": Wording(
        Message.within("check", "Mask of the processing"),
        Remedy("Process with a higher one."),
        unit=_DEGREES,
    ),
    "independent_baselines": Wording(Message.within("check", "Independent baselines"), _MORE_TIES),
    "references": Wording(Message.within("check", "Reference points"), _MORE_TIES),
    "national_references": Wording(Message.within("check", "TUTGA or TUSAGA-Aktif points"), _KINDS),
    "tusaga_stations": Wording(Message.within("check", "TUSAGA-Aktif stations"), _KINDS),
    "shared_points": Wording(
        Message.within("check", "Points shared with another session"),
        Remedy("Observe a session that overlaps this one."),
    ),
    "references_without_velocity": Wording(
        Message.within("check", "References without a velocity"),
        Remedy("Give their velocities in the control file."),
    ),
    "orbit_error": Wording(
        Message.within("check", "Accuracy of the orbits"),
        _PRECISE,
        _PRECISE,
        unit=_METRES,
        decimals=3,
    ),
    "baseline_sigma": Wording(
        Message.within("check", "Precision of a baseline's component"),
        _LONGER,
        unit=_METRES,
        decimals=4,
    ),
    "free_baseline_sigma": Wording(
        Message.within("check", "Precision of a baseline's component, adjusted free"),
        _LONGER,
        unit=_METRES,
        decimals=4,
    ),
    "network_scale": Wording(
        Message.within("check", "Scale against the national points"),
        Remedy("Check the control's coordinates, its epoch and its velocities."),
        Remedy("It takes three points that are TUTGA, TUSAGA-Aktif or C1, and marked so."),
        unit=_PPM,
        decimals=2,
    ),
    "test_percentile": Wording(
        Message.within("check", "Percentile of the worst test"),
        Remedy("Look at the tests in the report, and leave out or observe again the worst line."),
        Remedy("Nothing could be tested; observe a further baseline."),
        unit=_PER_CENT,
        decimals=1,
    ),
    "control_class": Wording(
        Message.within("check", "Class of the control"),
        Remedy("Tie it to points of such a class, and hold none of a lower one."),
        Remedy(
            cli="Say it in the control file's kind column, or with --class NAME=c2.",
            page="Say it in the control file's kind column, or under Classes and velocities.",
        ),
        terms=ControlKind,
    ),
    "control_frame": Wording(
        Message.within("check", "Frame of control from RINEX headers"),
        if_unknown=Remedy("Give the stations' published coordinates in a control file."),
    ),
    "repeat_horizontal": Wording(
        Message.within("check", "Repeated baseline, in plan"), _CENTRING, unit=_METRES, decimals=3
    ),
    "repeat_vertical": Wording(
        Message.within("check", "Repeated baseline, in height"), _TAPING, unit=_METRES, decimals=3
    ),
    "loop_horizontal": Wording(
        Message.within("check", "Loop misclosure, in plan"), _CENTRING, unit=_METRES, decimals=3
    ),
    "loop_vertical": Wording(
        Message.within("check", "Loop misclosure, in height"), _TAPING, unit=_METRES, decimals=3
    ),
    "sigma_axis": Wording(
        Message.within("check", "Precision in latitude or longitude"),
        _LONGER,
        unit=_METRES,
        decimals=3,
    ),
    "adjusted_horizontal": Wording(
        Message.within("check", "Adjusted horizontal precision"), _LONGER, unit=_METRES, decimals=3
    ),
    "adjusted_vertical": Wording(
        Message.within("check", "Adjusted height precision"), _LONGER, unit=_METRES, decimals=3
    ),
    "failed_tests": Wording(
        Message.within("check", "Tests of the network that fail"),
        Remedy("Mend what the adjustment names, and process again."),
    ),
    "network_limits": Wording(
        Message.within("check", "The rule's limits for the network"),
        if_unknown=Remedy("The session's rule book has none; add them."),
    ),
    "network_judged": Wording(
        Message.within("check", "The network, under these limits"),
        if_unknown=Remedy("An earlier version adjusted it; process the job again."),
    ),
}
