from drivers.message import Face
from field_unit.language.speaker import Speaker
from field_unit.rules import wording
from field_unit.rules.checks import Check, Comparison

TURKISH = Speaker("tr")
TECHNIQUE = Check("technique", "47(2)", Comparison.ONE_OF, ("vrs", "fkp"))
DURATION = Check("duration", "22", Comparison.AT_LEAST, 1200)


def test_a_miss_is_explained_with_its_value_limit_article_and_remedy():
    explanation = wording.explain(DURATION.against(600.0, declared=True))
    assert str(explanation).startswith(
        "Qualifying time: 10.0 min (declared), needs ≥ 20 min (art. 22). Log for longer;"
    )
    assert TURKISH.say(explanation).startswith(
        "Geçerli kayıt süresi: 10.0 dk (beyan), gereken ≥ 20 dk (md. 22). Daha uzun kaydedin;"
    )


def test_values_that_are_words_are_translated():
    assert str(wording.limit_text(TECHNIQUE)) == "vrs or fkp"
    assert TURKISH.say(wording.limit_text(TECHNIQUE)) == "VRS ya da FKP"
    assert TURKISH.say(wording.measured_text(TECHNIQUE.against("single"))) == "tek sabit"


def test_two_labels_that_are_alike_in_english_differ_in_turkish():
    labels = [wording.WORDING[each].label for each in ("interval", "logging_interval")]
    assert list(map(TURKISH.say, labels)) == ["Epok aralığı", "Kayıt aralığı"]


def test_no_remedy_on_the_page_names_a_flag():
    remedies = [r for each in wording.WORDING.values() for r in (each.if_failed, each.if_unknown)]
    assert any("--" in Speaker().say(each) for each in remedies)
    assert not any("--" in Speaker(face=Face.PAGE).say(each) for each in remedies)


def test_a_pass_has_no_remedy():
    assert wording.remedy(DURATION.against(1200)) is None
