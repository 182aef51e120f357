"""A project's text and templates may name whatever an earlier version printed."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import released_names
from beltcalc import InputError, design
from beltcalc.dossier.composer import compose
from beltcalc.project.reference import compare
from beltcalc.record import names
from support.briefs import CONVEYORS, PULL, VARIED, varied
from support.printed import dossier_of, placed, words_of

SMALL = design(PULL)  # which has no tensions, no motor and no belt


def printed(files, results=SMALL):
    dossier = replace(dossier_of(results, files), warnings=[])
    return compose(dossier, "html")[0], list(dict.fromkeys(dossier.warnings))


@pytest.mark.parametrize(
    "text",
    [
        "{{ motor.power }}",
        "{{ tension.point7.tension | to('kN') | digits(2) }}",
        "{{ (2 * falls.tension.peak_force.value / 3) | round(1) }}",
        "{% if motor.power > '3 kW' %}large{% else %}{{ motor.power | number }}{% endif %}",
        "@eq:tension.tight",
        "@sec:holding",
        "@check:brake.torque",
        "@fig:tensions",
    ],
)
def test_what_is_gone_is_a_marked_gap_and_a_warning_with_its_line(text):
    html, warnings = printed(placed(f"First.\n\nMine: {text}."))
    assert re.search(r'Mine: <mark class="gap">\[[\w.:]+: not in this calculation\]</mark>\.', html)
    assert len(warnings) == 1 and warnings[0].startswith("text/a.md, line 3: ")


@pytest.mark.parametrize("text", ["{{ motor.colour }}", "{{ stage9.module }}", "@eq:tension.loose", "@sec:nowhere"])
def test_a_name_that_never_existed_is_still_refused(text):
    with pytest.raises(InputError, match=r"text/a\.md, line 1"):
        printed(placed(text))


@pytest.mark.parametrize(
    "code",
    ['printer.value("motor.power")', 'results["values"]["motor.power"].value * 2', 'doc.symbol("motor.power")',
     'printer.meaning("motor.power")', 'doc.ref("sec:holding")', 'printer.rating("motor.power")'],
)  # fmt: skip
def test_a_template_gets_a_gap_too(code):
    html, warnings = printed({"templates/conclusion.html": f"<p>First.</p>\n<p>Mine: {{{{ {code} }}}}</p>"})
    assert re.search(r"Mine: \[[\w.:]+: not in this calculation\]", words_of(html))
    assert [each.partition(": ")[0] for each in warnings] == ["templates/conclusion.html, line 2"]


def test_text_whose_place_is_gone_is_still_printed():
    html, warnings = printed(
        {"document.yaml": "text:\n- {file: a.md, inside: holding}", "text/a.md": "# Mine {#sec:m}\n@sec:m"}
    )
    assert re.search(r"Chapter (\d) Mine Chapter.\1 Chapter \d Conclusion", words_of(html))
    assert warnings == [
        "document.yaml, line 2: text: this design has no 'holding', so a.md stands before the conclusion"
    ]


def test_a_renamed_value_answers_to_its_old_name(monkeypatch):
    monkeypatch.setitem(names._released()["renamed"], "motor.power", "power.pulley")
    html, warnings = printed(placed("Mine: {{ motor.power }} @eq:motor.power"))
    assert 'Mine: 2.4\u00a0kW <a href="#eq:power.pulley">' in html and not warnings


def test_a_value_that_has_no_equation_leads_to_its_section_and_a_source_stays_citable():
    html, warnings = printed(placed("Mine: @eq:power.governing [@cema]"))
    assert 'Mine: <a href="#sec:power">' in html and "Belt Conveyors for Bulk Materials" in html and not warnings


def test_an_authors_label_wins_over_one_that_the_dossier_comes_to_use():
    html, warnings = printed(placed("See @sec:power, [there](#sec:power).\n\n# Mine {#sec:power}"))
    assert (
        re.sub("<nav.*?</nav>", "", html, flags=re.S).count('href="#sec:power:own"') == 3
        and 'id="sec:power:own"' in html
        and "line 3" in warnings[0]
    )


def test_a_reference_value_that_is_gone_is_left_out_with_a_warning():
    warnings = []
    comparison = compare(b"values:\n  power.pulley: 2.4 kW\n  motor.power: 3 kW", "r.yaml", SMALL.values, warnings)
    assert len(comparison["rows"]) == 1 and warnings[0].startswith("r.yaml, line 3: motor.power")


def test_every_name_of_this_version_and_of_the_fixtures_is_on_record():
    stored = (Path(__file__).parents[1] / "fixtures").glob("*/revisions/*/results.json")
    records = [
        *(json.loads(path.read_bytes()) for path in stored),
        *(varied(n).to_dict() for n in (*CONVEYORS, *VARIED)),
    ]
    assert [name for each in records for name in released_names.printed_by(each) if not names.was_released(name)] == []
