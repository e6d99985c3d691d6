"""A caster's refusals, told apart because each is retried differently.

None quotes the caster's own words, which may echo a password.
"""

from drivers.errors import LinkError


class LoginError(LinkError):
    """The caster refused the user name or password."""

    code = "login_refused"


class MountError(LinkError):
    """The caster has no such mount point, or will not let this base send to it."""

    code = "no_such_mount"


class NotUnderstoodError(LinkError):
    """The caster gave no NTRIP reply. It may understand the other version."""

    code = "not_a_caster"
