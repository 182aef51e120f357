import re

import pytest
from babel.messages.pofile import read_po

import messages
from beltcalc import InputError, design
from beltcalc.dossier.composer import compose
from beltcalc.dossier.language import Printer
from beltcalc.dossier.translation import TRANSLATIONS
from support.briefs import CONVEYORS, PULL, VARIED, varied
from support.printed import dossier_of, english_in, html_of, words_of


@pytest.mark.parametrize("path", sorted(TRANSLATIONS.glob("*.po")), ids=lambda path: path.stem)
def test_no_message_is_untranslated_and_each_keeps_its_placeholders(path):
    with path.open("rb") as file:
        translated = {each.id: each.string for each in read_po(file) if each.id and each.string and not each.fuzzy}
    assert set(messages.messages()) == set(translated)
    for message, text in translated.items():
        assert set(re.findall(r"\{\w+\}", message)) == set(re.findall(r"\{\w+\}", text)), message


@pytest.mark.parametrize("name", [*CONVEYORS, *VARIED])
def test_no_dossier_prints_a_message_that_the_translation_lacks(name, monkeypatch):
    said, say = set(), Printer.say
    monkeypatch.setattr(
        Printer, "say", lambda self, message, /, **more: said.add(message) or say(self, message, **more)
    )
    results = varied(name)
    html = html_of(results, language="fr")
    with (TRANSLATIONS / "fr.po").open("rb") as file:
        assert {each for each in said if not each.isupper()} - {"({number})"} <= {each.id for each in read_po(file)}
    assert not re.search(r"<mn>[^<]*\.|\{\w+\}", html.partition("<body")[2])


@pytest.mark.parametrize("name", ["quarry", "flat", "gravel-drive", "cema", "light held", "steel-plant"])
def test_the_french_dossier_of_each_method_has_no_english(name):
    text = words_of(re.sub(r"<math.*?</math>", "", html_of(varied(name), language="fr", detail="full")))
    assert english_in(text) == [] and "9,81" in text


def test_the_search_for_english_finds_it():
    assert len(english_in(words_of(html_of(varied("steel-plant"))))) > 100


def test_us_units():
    text = words_of(html_of(varied("starter"), units="us"))
    assert "496 stph" in text and "131.2 ft" in text and "31.5 in" in text  # 450 t/h, 40 m and 800 mm


GERMAN = 'msgid "Summary"\nmsgstr "Kurzfassung"\n\nmsgid "Table {number}"\nmsgstr "Tabelle {number}"\n'


def test_a_project_brings_its_own_translation_and_what_it_lacks_is_english():
    dossier = dossier_of(design(PULL), {"document.yaml": "language: de", "templates/translations/de.po": GERMAN})
    text = words_of(compose(dossier, "html")[0])
    assert "Kurzfassung" in text and "Tabelle 2.1" in text and "Design basis" in text and "1,2 m/s" in text
    assert re.fullmatch(r"templates/translations/de\.po: lacks \d+ .* in English.*", *dossier.translation.warnings())


def test_a_project_mends_a_word_of_our_french():
    dossier = dossier_of(design(PULL), {"document.yaml": "language: fr", "templates/translations/fr.po": GERMAN})
    printer = dossier.printer(dossier.record)
    assert (printer.say("Summary"), printer.say("References")) == ("Kurzfassung", "Références")
    assert not dossier.translation.warnings()


@pytest.mark.parametrize("fault", ['msgid "Figure {number}"\nmsgstr "Bild {nummer}"', "Figure = Bild"])
def test_a_fault_in_a_translation_is_refused_with_its_line(fault):
    with pytest.raises(InputError, match=r"translations/de\.po, line 7"):
        dossier_of(
            design(PULL), {"document.yaml": "language: de", "templates/translations/de.po": f"{GERMAN}\n{fault}"}
        )
