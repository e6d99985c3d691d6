"""The name of the code that turns a receiver's bytes into a position and a verdict.

It is stored with each occupation, so that an audit can tell a result that was altered from one
that a later fix gives differently. It is worked out from the source, since a number that had to be
raised by hand would one day be forgotten, and honest jobs would then fail their audits.
"""

from hashlib import sha256
from pathlib import Path

import drivers
import field_unit

# What `reduce_evidence` and a session's tally rest on. A test holds this to their imports.
_JUDGING = {
    drivers: (
        "*.py",
        "decoding/*.py",
        "framing/*.py",
        "makes/**/*.py",
        "observations/**/*.py",
        "receivers/*.py",
        "rtcm/**/*.py",
    ),
    field_unit: (
        "geodesy/*.py",
        "geodesy/geoid_formats/*.py",
        "rinex/quality/*.py",
        "rinex/reading/*.py",
        "rules/*.py",
        "survey/**/*.py",
    ),
}


def judging_sources() -> list[Path]:
    return [
        path
        for package, patterns in _JUDGING.items()
        for pattern in patterns
        for path in sorted(Path(package.__path__[0]).glob(pattern))
    ]


def _revision() -> str:
    source = b"".join(path.read_bytes() for path in judging_sources())
    return f"{field_unit.__version__}+{sha256(source).hexdigest()[:8]}"


# At import, so that a unit which is upgraded while it runs still names the code that it has loaded.
REVISION = _revision()
