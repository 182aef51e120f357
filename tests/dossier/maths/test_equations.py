"""Every printed line with numbers in it gives the printed result."""

import re
from functools import cache

import pytest

from beltcalc.dossier.language import Printer
from support.briefs import CONVEYORS, VARIED, varied
from support.printed import chapter_of, html_of, words_of
from support.reading import equations, value_of

ROUNDING = 1.5e-3  # four figures in each number that is put in, and in the result


def misprints(html):
    worked, wrong = 0, []
    for label, statements in equations(html):
        numeric = [[side for side in sides if "SYMBOL" not in side and "⋯" not in side] for sides in statements]
        pairs = [sides for sides in numeric if len(sides) == 2]
        for substituted, result in pairs:
            worked += 1
            found, printed = value_of(substituted), value_of(result)
            if abs((found - printed).to(printed.units).magnitude) > ROUNDING * abs(printed.magnitude) + 1e-9:
                wrong.append(f"{label}: {substituted} gives {found}, not {printed}")
    return worked, wrong


@pytest.mark.parametrize("name", [*CONVEYORS, *VARIED])
@pytest.mark.parametrize("document", [{"detail": "full"}, {"language": "fr", "units": "us"}], ids=["en-si", "fr-us"])
def test_each_substituted_line_gives_its_result(name, document):
    html = html_of(varied(name), **document)
    worked, wrong = misprints(html)
    assert not wrong
    assert worked > 0.7 * html.count('class="equation" id="eq:') > 0


def test_the_reading_finds_a_wrong_number_and_a_lost_bracket():
    html = html_of(varied("starter"))
    wrong = misprints(html.replace("<mn>9.81</mn>", "<mn>9.85</mn>"))[1]
    assert {line.partition(":")[0] for line in wrong} == {"eq", "check"}
    with pytest.raises(Exception, match="Cannot convert"):
        misprints(
            re.sub(
                r'(<mo>×</mo><mrow>)<mo fence="true">\(</mo>((?:(?!fence).)*)<mo fence="true">\)</mo>', r"\1\2", html
            )
        )


@cache
def lines_of(name, **document):
    return dict(equations(html_of(varied(name), **document)))


def test_a_level_belts_numbers_have_no_cosine_of_zero_and_no_term_that_is_zero():
    lines = lines_of("starter")
    ((_name, symbols, numbers, _result),) = lines["eq:resistance.main"]
    assert "cos" in symbols and "cos" not in numbers
    assert lines["eq:resistance.effective_pull"][0][2].count("+") == 2  # of four resistances, the slope's is zero
    assert "(0*unit('m'))" in lines["eq:resistance.slope"][0][2]  # which shows why
    printed = " ".join(side for chains in lines.values() for chain in chains for side in chain)
    assert not re.search(r"\*cos\(\(0\*|[-+]\(0\*unit\('[^']*'\)\)[-+)]|/\(unit\('rad'\)\)", printed)


def test_a_check_prints_each_side_once():
    demand, limit = lines_of("starter")["check:idlers.transom"]
    assert (len(demand), len(limit)) == (3, 2) and limit[1] == "(289*unit('kg'))"  # the catalogue's


@pytest.mark.parametrize(
    ("number", "unit", "beside", "text"),
    [(9999, "N", 0, "9999 N"), (13751, "N", 0, "13.75 kN"), (-2.5e5, "N*m", 0, "−250 kN·m"), (500, "N", 2e4, "0.5 kN")],
)
def test_large_forces_read_in_kilonewtons(number, unit, beside, text):
    assert Printer({"values": {}}).quantity(number, unit, beside=beside) == text.replace(" ", "\u00a0")


def test_an_authors_bare_number_stays_in_the_declared_unit():
    results = varied("overland")
    text = "{{ tension.tight }}; {{ tension.tight.value | round | int }}; {{ tension.tight > '10 kN' }}"
    force = results["tension.tight"]
    assert f"{force / 1000:.4g} kN; {force:.0f}; " in words_of(chapter_of(results, text)[0].replace("\u202f", ""))
