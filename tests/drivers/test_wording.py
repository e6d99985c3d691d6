"""What the drivers say keeps its values, in each language and on each face."""

import errno
import os

import pytest

from drivers.epoch import System
from drivers.errors import DeviceError, InputError
from drivers.links.serial_port import Equipment, SerialLink
from drivers.links.sockets import failure_reason
from drivers.message import Face
from drivers.os_errors import os_reason
from drivers.radios.licence import licence_warning
from drivers.radios.radio import intended
from drivers.radios.settings import RadioSettings, Tuning
from drivers.receivers.settings import ReceiverSettings, Role
from drivers.rtcm.selection import Selection
from field_unit.language.speaker import Speaker

TURKISH = Speaker("tr")


@pytest.mark.parametrize(
    ("thing", "english", "turkish"),
    [
        (
            Tuning(38400, 900, 0, 9600, 10, (433.125, 433.125)),
            "channel 0, 433.125 MHz, 9600 bit/s on the air, 10 dBm (10 mW)",
            "kanal 0, 433.125 MHz, havada 9600 bit/s, 10 dBm (10 mW)",
        ),
        (Tuning(9600, 864, band=(433.05, 434.79)), "433.050 to 434.790 MHz", "433.050–434.790 MHz"),
        (Tuning(9600, 864), "9600 baud", "9600 baud"),
        (
            Selection(4, frozenset({System.GALILEO, System.GPS}), 2),
            "MSM4 of GPS, Galileo every 2 s",
            "GPS, Galileo için 2 saniyede bir MSM4",
        ),
    ],
)
def test_a_description_keeps_every_value(thing, english, turkish):
    assert (str(thing), TURKISH.say(thing.message)) == (english, turkish)


def test_a_licence_warning_lists_each_excess():
    warning = licence_warning(intended(RadioSettings("e22-400t22", "unused", power=13)), 240)
    assert "(its power is over 10 mW, and it is on the air 20% of the time, " in str(warning)
    assert "(gücü 10 mW sınırının üzerinde ve yayın oranı %20 ile %10 " in TURKISH.say(warning)


def test_a_missing_port_names_what_was_expected_there(tmp_path):
    with pytest.raises(DeviceError) as caught:
        SerialLink(str(tmp_path / "absent"), 9600, Equipment.RADIO)
    assert caught.value.code == "no_device"
    assert "There is no radio at " in str(caught.value)
    assert "absent üzerinde telsiz yok; " in TURKISH.say(caught.value.message)


def test_only_the_terminal_is_told_of_flags():
    with pytest.raises(InputError, match="--base-xyz") as caught:
        ReceiverSettings(role=Role.BASE)
    assert "--" not in Speaker(face=Face.PAGE).say(caught.value.message)


def test_common_system_errors_are_translated_and_rare_ones_kept():
    refused, rare = (OSError(n, os.strerror(n)) for n in (errno.ECONNREFUSED, errno.EDOM))
    for reason in (os_reason, failure_reason):
        assert TURKISH.say(reason(refused)) == "bağlantı reddedildi"
        assert TURKISH.say(reason(rare)).lower() == rare.strerror.lower()
