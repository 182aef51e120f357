"""A route from a table of chainage and level."""

import io
import math
import random
from contextlib import nullcontext
from itertools import accumulate, pairwise
from types import SimpleNamespace

import openpyxl
import pytest
from pytest import approx

from beltcalc import InputError, design
from beltcalc.catalog import Catalog
from beltcalc.pipeline import direct, products
from beltcalc.pipeline.as_built import Kept, as_released
from beltcalc.pipeline.build import OUTPUTS, build_job
from beltcalc.pipeline.job import Job
from beltcalc.project.brief import nested
from beltcalc.project.parameters import brief_from_data
from beltcalc.project.survey.source import Source
from beltcalc.studies.batch import read_plant
from support.briefs import open_items

DUTY = {"duty.capacity": "200 t/h", "material.name": "Copper ore"}
YAML = "duty: {capacity: 200 t/h}\nmaterial: {name: Copper ore}\nroute: {survey: survey.csv}\n"
# 40 m level, then a triangle of 9, 40 and 41 m, twice over.
PLAIN = "chainage [m],level [m]\n1200,50.5\n1220,50.5\n1240,50.5\n1280,59.5\n1320,68.5\n"
SECTIONS = [40, 0, 82, 18]


def sections_of(given):
    return [each.value for name, each in given.items() if name.startswith("route.sections.")]


def read(tmp_path, content, **more):
    (tmp_path / "survey.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return brief_from_data(DUTY | {"route.survey": "survey.csv"} | more, Catalog(), Source(tmp_path)).given


def workbook(*rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace(",", ";").replace(".", ",").encode("utf-16"),
        "Levé\n\nN°;PK;Côte\n;m;m\n1;1+200;50,5\n2;1+240;50,5\n2;1+240;50,5\n3;1+320,00;68,5\n".encode("cp1252"),
        "Z (mm),Chainage_km\n0,0\n0,0.04\n18000,0.12\n",
        f"Station [ft],Elevation [ft]\n0+00,0\n1+{40 / 0.3048 - 100},0\n3+{120 / 0.3048 - 300},{18 / 0.3048}\n",
        "chainage along the belt,ground level,belt level\n0 m,3 m,0 m\n40 m,9 m,0 m\n122 m,1 m,18 m\n",
        'decimal_mark: ","\nchainage [m];level [m]\n0;1.000\n40;1.000\n120;1.018\n',
        workbook(["chainage [m]", "level [m]"], [0, 1.125], [40, 1.125], [120, 19.125]),
    ],
    ids=range(8),
)
def test_a_survey_gives_the_same_sections_however_it_is_saved(tmp_path, content):
    assert sections_of(read(tmp_path, content)) == approx(SECTIONS)


@pytest.mark.parametrize("seed", range(5))
def test_noise_makes_no_bends_and_every_point_is_within_the_tolerance(tmp_path, seed):
    chance = random.Random(seed)
    levels = [min(x, 300) / 10 - max(x - 700, 0) / 10 + chance.gauss(0, 0.06) for x in range(1001)]
    given = read(tmp_path, "chainage [m],level [m]\n" + "".join(f"{x},{y:.3f}\n" for x, y in enumerate(levels)))
    lengths, lifts = sections_of(given)[::2], sections_of(given)[1::2]
    assert lifts == approx([30, 0, -30], abs=0.6)
    xs = [round(x) for x in accumulate(map(lambda s, h: math.sqrt(s * s - h * h), lengths, lifts), initial=0)]
    corners = zip(xs, accumulate(lifts, initial=levels[0]), strict=True)
    gaps = [
        abs(levels[x] - y0 - (y1 - y0) * (x - x0) / (x1 - x0))
        for (x0, y0), (x1, y1) in pairwise(corners)
        for x in range(x0, x1)
    ]
    assert xs[-1] == 1000 and given["route.survey_deviation"].value == approx(max(gaps), abs=2e-3) and max(gaps) < 0.5


@pytest.mark.parametrize(("tolerance", "count"), [("auto", 2), ("0.29 m", 2), ("0.31 m", 1)])
def test_the_tolerance_can_be_given(tmp_path, tolerance, count):
    given = read(tmp_path, "chainage [m],level [m]\n0,0\n20,0.3\n40,0\n", **{"route.survey_tolerance": tolerance})
    assert len(sections_of(given)) == 2 * count


HEAD = "chainage [m],level [m]\n"


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("x,y\n0,0\n9,1\n", "survey.csv: has no header row with a known column name: name two columns"),
        ("chainage [m],y\n0,0\n9,1\n", "line 1: has no level among 'chainage', 'y'"),
        ("ch [m],level [m],RL [m]\n0,0,0\n9,1,1\n", "line 1: 'level', 'RL' could each be the level"),
        ("chainage,level [m]\n0,0\n9,1\n", "line 3: chainage: '9' has no unit: put it in the header"),
        (HEAD + "0,0\n9,n/a\n20,1\n", "line 3: level: 'n/a' is not a number"),
        (HEAD + "0,0\n9,\n20,1\n", "line 3: level: is empty"),
        (HEAD + "0,0\n90,1\n80,2\n", "line 4: chainage: '80' is not beyond the 90 m of line 3"),
        (HEAD + "0,12.5\n10,125\n20,12.5\n", "line 3: the level 125 m is 112.5 m from that of line 2"),
        (HEAD + "0,1.200\n500,1.250\n", "line 2: level: '1.200' could be 1.2 or 1200"),
        (HEAD + "0,0\n90000,1\n", "line 3: the chainage covers 90000 m"),
        (HEAD + "0,0\n12+10,1\n", "line 3: chainage: '12+10' is neither as 1+250 in m"),
        (HEAD + "0,0\n", "has fewer than two points"),
        (HEAD + "".join(f"{10 * x},{x % 2 * 0.9}\n" for x in range(500)), "route.survey_tolerance, such as 1 m"),
    ],
    ids=range(13),
)
def test_a_bad_survey_is_refused_with_its_place_and_its_fix(tmp_path, content, said):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, content)
    assert said in str(refusal.value) and len(refusal.value.problems) == 1


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ({"route.survey": "../outside.csv"}, "is no path within the project"),
        ({"route.survey": "C:\\outside.csv"}, "is no path within the project"),
        ({"route.survey": "link.csv"}, "is a link that leads out of the project"),
        ({"route.survey": "other.csv"}, "'other.csv' is not found"),
        ({"route.survey": "parameters.yaml"}, "is not a table"),
        ({"route.length": "40 m"}, "route.length: follows from route.survey"),
        ({"route.sections.1.lift": "4 m"}, "route.sections.1.lift: follows from route.survey"),
    ],
)
def test_nothing_else_is_read_and_the_route_is_given_once(tmp_path, more, said):
    (folder := tmp_path / "project").mkdir()
    (tmp_path / "outside.csv").write_text(PLAIN)
    (folder / "link.csv").symlink_to(tmp_path / "outside.csv")
    with pytest.raises(InputError, match=said):
        read(folder, PLAIN, **more)


def test_python_reads_it_from_the_current_folder_and_the_record_says_what_was_done(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.csv").write_text(PLAIN.replace("[m]\n", "[m],code\n"))
    results = design(DUTY | {"route.survey": "s.csv", "route.sections.1.radius": "5 m"})
    assert [results[f"route.{name}"] for name in ("length", "horizontal_length", "lift")] == approx([122, 120, 18])
    assert (results["route.survey_tolerance"], results["route.survey_ignored"]) == (0.3, "code")
    assert {each for each in open_items(results) if each[0] == "unused"} == {("unused", "route.survey")}
    assert not results.passed


@pytest.fixture
def surveyed(tmp_path):
    (tmp_path / "parameters.yaml").write_text(YAML)
    (tmp_path / "survey.csv").write_text(PLAIN)
    return tmp_path


def test_each_row_of_a_batch_may_name_its_own(surveyed):
    (surveyed / "two.csv").write_text(HEAD + "0,0\n12,5\n")
    (surveyed / "list.csv").write_text("name,route.survey,duty.capacity\nA,,90 t/h\nB,two.csv,90 t/h\nC,no.csv,9 t/h\n")
    first, second, third = read_plant(Job.open(surveyed), surveyed / "list.csv")
    assert [sections_of(direct.validated(each.job)[0].given) for each in (first, second)] == [SECTIONS, [13, 5]]
    assert "row 4" in str(third.error) and "'no.csv' is not found" in str(third.error)


def test_a_build_calculates_again_when_the_survey_changes(surveyed, monkeypatch):
    reused = []

    def making(job, calculated, progress, pdf):
        reused.append(calculated is not None)
        return nullcontext(SimpleNamespace(report={}, warnings=[], outputs=lambda *_: dict.fromkeys(OUTPUTS, b"")))

    monkeypatch.setattr(products, "Making", making)
    for name, content in (("a.md", ""), ("document.yaml", "title: A"), ("survey.csv", HEAD + "0,0\n40,9\n")):
        (surveyed / name).write_text(content)
        build_job(Job.open(surveyed), surveyed / "build")
    assert reused == [False, True, False]


def test_the_notebook_gets_the_sections_and_what_is_stored_needs_no_file(surveyed):
    brief, catalog = direct.validated(Job.open(surveyed))
    assert Job.open(surveyed).files["survey.csv"] == PLAIN.encode()  # which is what a release keeps
    (surveyed / "survey.csv").unlink()
    assert brief_from_data(nested(brief.stored()), catalog).given == brief.given
    record = direct.calculate(brief, catalog).to_dict()
    assert as_released(Kept(record, {})).results["route.length"] == 122
