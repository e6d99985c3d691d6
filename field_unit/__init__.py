"""A GNSS field controller. The supported Python interface is `field_unit.api`."""

__version__ = "0.5.0"
