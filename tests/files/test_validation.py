from datetime import datetime
from typing import Annotated, Literal

import pytest
from pydantic import Field, StrictBool, ValidationError, field_validator

from drivers.errors import InputError
from drivers.message import Face, Message, Remedy
from field_unit.files.toml import Table, explained, naming_the_key, parse_toml
from field_unit.language.speaker import Speaker


class Radio(Table):
    channel: Annotated[int, Field(ge=1, lt=80)] = 1


class Settings(Table):
    radio: Radio | None = None
    pin: Annotated[int, Field(strict=True, le=27)] | Literal[False] = False
    height: Annotated[float, Field(gt=0)] = 2
    rate: Literal[1, 2, 5] = 1
    tls: StrictBool = False
    names: Annotated[tuple[str, ...], Field(min_length=1)] = ("a",)
    mark: tuple[float, float] = (0, 0)
    code: Annotated[str, Field(max_length=3)] = ""
    start: datetime | None = None
    source: str = ""

    @field_validator("source")
    @classmethod
    def _is_known(cls, source):
        if source == "odd":
            raise ValueError(Message("It is odd."))
        with naming_the_key():
            remedy = Remedy(cli="Add --source.", page="Pick one.")
            raise InputError(Message("No such receiver."), remedy=remedy, code="no_receiver")


def refusal(text):
    with pytest.raises(InputError) as caught:
        parse_toml(text, Settings, "unit.toml")
    return caught.value


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("radio.channel = 0", "radio.channel: should be at least 1"),
        ("radio.channel = 80", "radio.channel: should be less than 80"),
        ("radio.channel = 1.5", "radio.channel: should be a whole number"),
        ("radio = 3", "radio: should be a table of keys and values"),
        ("pin = 28", "pin: should be at most 27"),
        ('pin = "4"', "pin: should be a whole number, without quotes or a unit"),
        ("height = 0", "height: should be greater than 0"),
        ("height = inf", "height: should be a number"),
        ("rate = 3", "rate: should be 1, 2 or 5"),
        ("tls = 1", "tls: should be true or false"),
        ("names = []", "names: should have at least 1 item"),
        ("names = 1", "names: should be a list in square brackets"),
        ("mark = [1, 2, 3]", "mark: should have at most 2 items"),
        ("mark = [1]", "mark.2: missing"),
        ('code = "kerb"', "code: should have at most 3 characters"),
        ("code = 1", "code: should be text in quotes"),
        ('start = "soon"', "start: should be a date and time, such as 2026-03-14T09:30:00+03:00"),
        ('source = "odd"', "source: It is odd"),
    ],
)
def test_a_refused_value_is_told_in_our_own_words(text, words):
    assert str(refusal(text)) == f"unit.toml, {words}; correct it."


def test_the_word_between_choices_is_translated():
    said = Speaker("tr").say(refusal("rate = 3").message)
    assert said == "unit.toml, rate: 1, 2 ya da 5 olmalı; düzeltin."


def test_an_error_from_within_a_validator_keeps_its_code_and_both_remedies():
    error = refusal('source = "x"')
    assert error.code == "no_receiver"
    assert str(error) == "unit.toml, source: No such receiver; add --source."
    assert error.message.words(face=Face.PAGE).endswith("receiver; pick one.")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("\nheight = 1,5", " (at line 2, column 11); use straight quotes"),
        ("rate = 1\nrate = 2", " (at line 2, column 9); give each name once."),
        ("names = [", "; use straight quotes"),
    ],
)
def test_bad_toml_names_its_place(text, words):
    assert str(refusal(text)).startswith(f"unit.toml is not valid TOML{words}")


@pytest.mark.parametrize(
    ("body", "words", "code"),
    [
        ('{"radio": {"channel": 0}}', "Channel: should be at least 1", "bad_value"),
        ('{"heigth": 1}', "The request, heigth: no such key", "unknown_key"),
        ("{", "The request: not valid JSON", "not_json"),
    ],
)
def test_a_field_is_named_by_its_label_if_it_has_one(body, words, code):
    with pytest.raises(ValidationError) as caught:
        Settings.model_validate_json(body)
    error = explained(caught.value, Message("The request"), {"channel": Message("Channel")}.get)
    assert (str(error), error.code) == (f"{words}; correct it.", code)
