"""A project's own notebook as a workbook, and what Excel asks of names, formulas and text."""

import io
import json
import math
import re
import warnings
import zipfile

import openpyxl
import pytest

from beltcalc import Sheet, ceil, choose, constant, floor, log, maximum, sin, sqrt, variable
from beltcalc.dossier.workbook.workings import of_record
from beltcalc.dossier.workbook.writer import write_xlsx
from beltcalc.pipeline.own.formula import Formula
from beltcalc.resources import EXAMPLES
from beltcalc.sheet import arcinv, inv, total
from support.office import needs_office
from support.printed import dossier_of
from support.workbooks import Read, all_formulas, recalculated, unflagged_faults

BEAM = {"beam": {"span": "2 m", "width": "50 mm", "depth": "100 mm"}, "load": {"force": "15 kN"}}
TEXTS = ['=HYPERLINK("x")', "<r>a & b</r>", "{=1+1}", "http://example.org"]


def workbook(results, **document):
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # XlsxWriter only warns of a name that Excel refuses
        return Read(write_xlsx(dossier_of(results, **document), of_record(results.to_dict()), lambda key: ""))


def beam(folder, **parameters):
    cells = json.loads((EXAMPLES / "beam/notebook.ipynb").read_bytes())["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"][1:-1]
    exec("\n".join(code).replace("sheet.show()", ""), names := BEAM | parameters)
    return names["sheet"].save(folder / "results.json")


def awkward(folder, length="3 m", heat="20 degC"):
    """Formulas whose spelling a spreadsheet reads otherwise, or cannot hold in one cell."""
    x, T = variable("a.b_c", "x", TEXTS[0], "m"), variable("c1.heat", "T", TEXTS[1], "degC")
    many = [variable(f"a_rather_long_name_of_a_part.number_{at}", f"m_{at}", TEXTS[2], "mm") for at in range(300)]
    number = x.taken_in("m")
    deep = number
    for _level in range(70):
        deep = sin(deep + 1)
    formulas = {
        "a_b.c": (-(number**2), ""),
        "sign.power": ((-number) ** 2 - (number - 1) - -number, ""),
        "power.power": (number ** (number**0.5) / (number / 2), ""),
        "heat.more": (T + constant(5, "K"), "degC"),
        "round.up": (ceil(x / 7, constant(5, "mm")) - ceil(-x / 7, constant(5, "mm")), "mm"),
        "round.whole": (ceil(-number / 7) + 10 * floor(-number / 7) + 100 * ceil(number), ""),
        "angle.back": (Formula(arcinv(inv(number.node / 10))), "deg"),
        "choice.root": (choose(x > constant(3.5, "m"), sqrt(number - 3.75), log(number)), ""),
        "many.sum": (Formula(total(each.node for each in many)) + maximum(*many), "m"),
        "deep.sine": (deep, "%"),
    }
    found = {
        variable(name, f"y_{at}", TEXTS[3], unit): tree for at, (name, (tree, unit)) in enumerate(formulas.items())
    }
    sheet = Sheet([x, T, *many, *found], {"a": {"b_c": length}, "c1": {"heat": heat}})
    sheet.chapter("odd", TEXTS[0])
    sheet.need(x, T)
    for at, each in enumerate(many):
        sheet.derive(each, x / (at + 1))
    for each, tree in found.items():
        sheet.derive(each, tree)
    sheet.check("one.name", TEXTS[0], x <= constant(3.5, "m"))
    sheet.check("one.name", TEXTS[1], T <= constant(60, "degC"))
    return sheet.save(folder / "results.json")


def overwritten(folder):
    x, y, z = (variable(f"own.{each}", each, each) for each in "xyz")
    sheet = Sheet([x, y, z], {"own": {"x": 2}})
    sheet.need(x)
    sheet.derive(y, x + 1)
    sheet.derive(z, 10 * y)
    sheet.derive(y, z + y)
    return sheet.save(folder / "results.json")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("own")


@pytest.fixture(scope="module")
def odd(folder):
    return workbook(awkward(folder), units="us")


@pytest.fixture(scope="module")
def books(folder, odd):
    bar, twice = workbook(beam(folder)), workbook(overwritten(folder))
    files = {"beam": bar.content, "loaded": bar.typed({"load.force": 40})}
    files |= {"odd": odd.typed({"a.b_c": 4 / 0.3048, "_c1.heat": 86})}
    return recalculated(files | {"twice": twice.content, "twice, changed": twice.typed({"own.x": 3})}, folder)


@needs_office
def test_the_beam_follows_its_load_and_then_fails(books, folder):
    assert unflagged_faults(books["beam"], beam(folder).to_dict()) == []
    assert books["beam"].verdict == "The design passes."
    book = books["loaded"]
    assert unflagged_faults(book, beam(folder, load={"force": "40 kN"}).to_dict()) == []
    # 40 kN × 2 m / 4 and 385 N/m × (2 m)² / 8, over 50 × 100² / 6 mm³
    assert book["beam.stress"] == pytest.approx((20e6 + 0.385043 * 2000**2 / 8) / (50 * 100**2 / 6))
    assert (book.flagged, book.result("beam.strength"), book.verdict) == ([], "fails", "The design fails.")


@needs_office
def test_signs_powers_temperatures_roundings_and_long_formulas_mean_the_same(books):
    book, foot = books["odd"], 0.3048
    deep = 4
    for _level in range(70):
        deep = math.sin(deep + 1)
    wanted = {
        "a_b_c_2": -16,
        "sign.power": 16 - 3 + 4,
        "power.power": 4**2 / 2,
        "heat.more": 95,  # 30 °C and 5 K, in °F
        "round.up": (575 + 570) / 25.4,
        "round.whole": 0 - 10 + 400,
        "angle.back": math.degrees(0.4),
        "many.sum": (4 + sum(4 / count for count in range(1, 301))) / foot,
        "deep.sine": 100 * deep,
        "choice.root": 0.5,
    }
    assert {name: book[name] for name in wanted} == pytest.approx(wanted, rel=1e-9)
    assert (book.result("one.name"), book.result("one.name_2"), book.verdict) == (
        "fails",
        "passes",
        "The design fails.",
    )
    assert book["check_one.name_2"] == pytest.approx(303.15 / 333.15)


@needs_office
def test_a_value_that_the_notebook_replaces_is_followed_in_both_its_values(books):
    assert (books["twice"]["own.z"], books["twice"]["own.y"], books["twice"].flagged) == (30, 33, [])
    changed = books["twice, changed"]
    assert (changed["own.z"], changed["own.y"], changed.verdict) == (40, 44, "No check is made.")


def test_formulas_keep_within_the_limits_of_excel(odd):
    for formula in all_formulas(odd.content):
        depths = [formula[:at].count("(") - formula[:at].count(")") for at, each in enumerate(formula) if each == "("]
        assert len(formula) < 8192 and formula.count(",") < 255 and max(depths, default=0) < 64


def test_no_name_reads_as_an_address_or_as_another(odd):
    assert {"a_b_c", "a_b_c_2", "_c1_heat"} <= odd.places.keys()
    assert len({name.lower() for name in odd.places}) == len(odd.places)


def test_the_users_text_stays_text(odd):
    sheets = openpyxl.load_workbook(io.BytesIO(odd.content), read_only=True).worksheets
    cells = [row[0] for sheet in sheets for row in sheet.iter_rows(max_col=1)]
    assert {TEXTS[0], TEXTS[1] + " ", TEXTS[2], "H" + TEXTS[3][1:]} <= {c.value for c in cells if c.data_type == "s"}
    assert not any("HYPERLINK" in each or "1+1" in each for each in all_formulas(odd.content))
    assert not any(re.search("worksheets/_rels", name) for name in zipfile.ZipFile(io.BytesIO(odd.content)).namelist())
