"""The radio drivers against emulated modules on pseudo-terminals."""

from dataclasses import replace

import pytest

from drivers.errors import InputError, LinkError
from drivers.radios.licence import licence_warning
from drivers.radios.radio import intended, open_radio
from drivers.radios.settings import RadioSettings
from field_unit.simulator.radios.e22 import EmulatedE22
from field_unit.simulator.radios.sik import EmulatedSik


@pytest.fixture
def tune(background):
    async def opened(settings):
        async with open_radio(settings) as (_, tuning):
            return tuning

    return lambda settings: background.run(opened(settings))


@pytest.fixture
def e22(background, tmp_path):
    module = background.start(EmulatedE22([], tmp_path / "radio").powered())
    return module, RadioSettings("e22-400t22", str(tmp_path / "radio"))


@pytest.fixture
def sik(background, tmp_path):
    module = background.start(EmulatedSik([], tmp_path / "radio").powered())
    return module, RadioSettings("sik", str(tmp_path / "radio"))


def test_an_e22_is_set_and_read_back_and_its_flash_is_spared(e22, tune, wire_e22):
    module, settings = e22
    module.registers[6] |= 0x80  # a signal byte after each packet, which would break frames
    settings = replace(settings, channel=24, air_rate=19_200, power=13, pins=wire_e22(module))
    assert str(tune(settings)) == "channel 24, 434.125 MHz, 19200 bit/s on the air, 13 dBm (20 mW)"
    assert module.registers[:7].hex(" ") == "00 00 00 a5 02 18 03"
    assert tune(settings).is_read_back
    assert module.flash_writes == 1


def test_an_e22_with_jumpers_is_set_only_while_they_say_so(e22, tune):
    module, settings = e22
    module.set_m1(True)
    with pytest.raises(LinkError, match="fit its M1 jumper"):
        tune(replace(settings, channel=30))
    module.set_m1(False)
    assert not tune(replace(settings, channel=31)).is_read_back
    assert module.registers[5] == 30


def test_a_sik_is_set_and_read_back_and_its_flash_is_spared(sik, tune):
    module, settings = sik
    settings = replace(settings, channel=7, air_rate=32_000, band=(433.1, 434.5))
    tuning = tune(settings)
    assert (tuning.band, tuning.power, tuning.is_read_back) == ((433.1, 434.5), 8, True)
    assert [module.settings[key] for key in ("NETID", "AIR_SPEED", "MAVLINK")] == [7, 32, 0]
    assert tune(settings) == tuning
    assert module.flash_writes == 1
    assert module.wavelength  # it has left command mode


def test_a_value_that_a_sik_refuses_is_not_reported_as_set(sik, tune):
    with pytest.raises(LinkError, match="did not keep TXPOWER=27"):
        tune(replace(sik[1], power=27))


def test_the_wrong_model_is_named_as_silent(sik, tune, wire_e22):
    pins = wire_e22(EmulatedE22([], None))
    with pytest.raises(LinkError, match="No E22 answers"):
        tune(replace(sik[1], model="e22-400t22", pins=pins))


def test_a_transparent_modem_is_taken_as_it_is(sik, tune):
    module, settings = sik
    tuning = tune(replace(settings, model="transparent", baud=57_600, air_rate=4800))
    assert (tuning.capacity, tuning.is_read_back, module.flash_writes) == (420, False, 0)


@pytest.mark.parametrize(
    ("wrong", "saying"),
    [
        ({"model": "e32"}, "choose from e22-400t22"),
        ({"channel": 84}, "0 to 83"),
        ({"air_rate": 300}, "2400, 4800"),
        ({"power": 30}, "22, 17, 13, 10"),
        ({"band": (433.0, 434.0)}, "takes no band"),
    ],
)
def test_a_setting_that_the_model_lacks_is_refused(wrong, saying):
    with pytest.raises(InputError, match=saying):
        intended(replace(RadioSettings("e22-400t22", "unused"), **wrong))


@pytest.mark.parametrize(
    ("changes", "load", "saying"),
    [
        ({}, 120, None),
        ({}, 130, "11% of the time"),
        ({"power": 13}, 100, "over 10 mW"),
        ({"channel": 22}, 100, "not within 433.05 to 434.79"),
        ({"model": "transparent"}, 100, "not known"),
    ],
)
def test_the_licence_free_limits(changes, load, saying):
    tuning = intended(replace(RadioSettings("e22-400t22", "unused"), **changes))
    warning = licence_warning(tuning, load)
    assert saying in str(warning) if saying else warning is None
