"""A plant's table as somebody's equipment list."""

import json
import re
from pathlib import Path

import pytest

from beltcalc import InputError
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.studies.batch import read_plant
from support.briefs import PULL_YAML, SALT_YAML
from support.processes import run

NAMES = ("duty.capacity", "route.length", "route.lift")


@pytest.fixture
def plant(project):
    """Each conveyor's capacity, length and lift, or its error; and all that was said."""
    folder = project(files={"parameters.yaml": SALT_YAML})

    def read(content):
        (folder / "list.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        found, said = {}, []
        for each in read_plant(Job.open(folder), folder / "list.csv", said, said):
            given = each.job and direct.validated(each.job)[0].given
            found[each.name] = tuple(given[name].value for name in NAMES if name in given) if given else str(each.error)
        return found, "\n".join(said)

    return read


@pytest.mark.parametrize(
    "content",
    [
        "Tag,Capacity (t/h),Length [m],Lift (m)\nB1,320,55,4.5\n",
        "Quarry list\nItem,Tag No.,Dwg. no.,Capacity,Length,Lift,Belt type\n,,,t/h,(m),m,-\n1,B1,D-7,320,55,4.5,flat\n",
        'EQUIPMENT NO,"Design capacity, t/h",Length m,"Lift\n(m)",Cable length\nB1,320,55,4.5,900\n',
        "Repère;Débit en t/h;Entraxe (m);Dénivelé (m);Fournisseur\nB1;320;55;4,5;Dupré\n".encode("cp1252"),
        "# encoding: cp1250;;;\nTag;Capacity;Length;Lift;Místo\nB1;320 t/h;55 m;4,5 m;Děčín\n".encode("cp1250"),
        "Tag,Capacity（t/h）,Length ［m］,Lift （m）\nB1,３２０,55,４．５\n",
        "PK-7 Washing plant\nTag,Capacity (t/h),Length (m),Lift (m)\nB1,320,55,4.5\n",  # as a zip archive starts
        "{0}B1,320,7,55,4.5\n{0}".format("Tag,Capacity,# Length,route.length,Lift\nUnits,t/h,ft,m,m\n"),
    ],
)
def test_peoples_headers_give_the_same_conveyor(plant, content):
    assert plant(content)[0] == {"B1": (320, 55, 4.5)}


def test_what_was_made_of_the_columns_is_said(plant):
    said = plant("Tag,Area,Material,Description,Capacity (t/h)\nB1,North,Peat,Feed,90")[1]
    assert "read: 'Material' as material.name, 'Capacity' as duty.capacity" in said
    assert "ignored: 'Area', 'Description'" in said


def test_a_gap_that_the_project_fills_is_said(plant):
    found, said = plant("Tag,Capacity (t/h),Length (m),Lift (m)\nB1,90,,")
    assert found == {"B1": (90, 40)} and "row 2: 'B1' has nothing under 'Length', so the project's value stands" in said


LIST = """Tag,Type,Description,Capacity (t/h),Length (m)
Screening,,,,
B1,Belt conveyor,Total plant feed,100,20
B2,,Oversize,150,30
Subtotal screening,,,250,50
Area 2,,,,
K1,Jaw crusher,,300,
B3,Crusher feed conveyor,,200,25
B4,,,60,15
,,,260,40
B5,,,,
,,Area 2 total,260,40
,,Stockpiles,,
GRAND TOTAL:,,,510,90
B2 is on hold until the screen is chosen,,,,
Note: lengths are approximate, to be confirmed, by survey, in May, or June, at the latest
Revision,,,2,
"""


def test_only_conveyors_are_designed_and_every_other_row_is_said(plant):
    found, said = plant(LIST)
    assert found == {"B1": (100, 20), "B2": (150, 30), "B3": (200, 25), "B4": (60, 15), "B5": (450, 40)}
    assert re.findall(r"row (\d+): .* is skipped", said) == "2 5 6 7 10 12 13 14 15 16 17".split()  # noqa: SIM905
    assert "row 11: 'B5' has no value of its own" in said


@pytest.mark.parametrize("label", ["Zwischensumme", "Summe Halle 2", "Gesamt:", "Итого", "Suma"])
def test_a_total_in_another_language_is_skipped(plant, label):
    found, said = plant(f"Tag;Capacity (t/h);Length (m)\nB1;300;85\n{label};;85\nB2;200;30")
    assert found == {"B1": (300, 85), "B2": (200, 30)} and f"row 3: '{label}' is skipped, as a total" in said


@pytest.mark.parametrize(
    "rows", ["B1;300;85\n{};;85", "B1;300;85\nB2;100;15\n{};400;", "A;300;85\nB;100;15\n{};400;100"]
)
def test_a_word_beside_nothing_but_sums_is_asked_about_and_either_answer_is_taken(plant, rows):
    def last(label):
        return plant("Tag;Capacity (t/h);Length (m)\n" + rows.format(label))[0].get(label)

    assert "call it `Total` if it is one, or else put a number in its name" in last("Yhteensä")
    assert last("Total") is None and isinstance(last("Collector 1"), tuple)


def test_a_conveyor_like_the_one_above_it_is_no_total(plant):
    found = plant("Tag;Capacity (t/h);Length (m)\nB1;300;85\nStandby;300;85\nB2;;170\nOutfeed;;20")[0]
    assert found == {"B1": (300, 85), "Standby": (300, 85), "B2": (450, 170), "Outfeed": (450, 20)}


def test_a_row_with_values_and_no_name_is_a_conveyor_only_under_beltcalcs_own_names(plant):
    assert plant("name,duty.capacity [t/h]\nA,100\n,70")[0]["row 3"] == (70, 40)


def test_a_row_with_values_and_no_tag_is_refused_in_a_list(plant):
    assert "has values and no name" in plant("Tag,Capacity (t/h)\nA,100\n,70")[0]["row 3"]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("Tag,Capacity (t/h),route.lenght\nB1,1,2", "did you mean route.length"),
        ("Tag,Capacity (t/h),rout.lift\nB1,1,2", "did you mean route.lift"),
        ("Tag,Capacity (t/h),Lenght (m)\nB1,1,2", "may hold route.length"),
        ("Tag,Capacity (t/h),Length (horizontal)\nB1,1,2 m", "may hold route.length"),
        ("Tag,Capacity (t/h),Height (m)\nB1,1,2", "may hold route.lift"),
        ("Tag,Capacity (t/h),Throughput (t/h)\nB1,1,2", "heads two columns"),
        ("Tag,Capacity (t/h),\nB1,1,2\nB2,1,", "holds numbers and has no header"),
        ("Tag,Length (m)\n,ft\nB1,20", "line 2: 'Length' is in 'm' above, and in 'ft' here"),
        ("Tag,Length\n,m\nB1,20\n,ft\nB2,30", "line 4: 'Length' is in 'm' above"),
        ("Tag,Menge,Achsabstand\nB1,1,2", "no column among 'Tag', 'Menge', 'Achsabstand'"),
        ("Band,Menge\nB1,1", "no header row.*head them Tag"),
    ],
)
def test_a_list_that_would_be_misread_is_refused(plant, content, reason):
    with pytest.raises(InputError, match=reason):
        plant(content)


@pytest.mark.parametrize(("other", "in_doubt"), [("80", True), ("80.5", False)])
def test_a_point_in_a_list_is_in_doubt_unless_another_row_settles_it(plant, other, in_doubt):
    said = plant(f"Tag,Capacity (t/h)\nB1,1.800\nB2,{other}")[1]
    assert ("line 2: duty.capacity: '1.800 t/h' is read as 1.8 t/h, but could mean 1800" in said) == in_doubt


def test_the_manuals_list_is_read(plant):
    page = (Path(__file__).parents[2] / "docs/studies.md").read_text("utf-8")
    assert plant(re.search(r"```csv\n(.*?)```", page, re.S)[1])[0] == {"CV-01": (600, 45, 9), "CV-02": (600, 70, 14)}


def test_a_plant_builds_in_an_ascii_locale(project):
    table = "Tag,Area,resistance.effective_pull (N)\nÉté,Nörd,2.500\n"
    folder = project(files={"parameters.yaml": PULL_YAML.replace("1.2", "1"), "côté.csv": table})
    ascii_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    printed = run("batch", folder, folder / "côté.csv", "--format", "html", **ascii_locale)
    assert "columns ignored: 'Area'" in printed and printed.count("could mean 2500 N") == 1
    assert json.loads((folder / "build/plant/Été/results.json").read_bytes())["open_items"][0]["kind"] == "in-doubt"


def test_a_plants_workers_import_nothing_from_the_working_folder(cli, project, monkeypatch):
    trap = "raise SystemExit('the project was imported')"
    files = {"parameters.yaml": PULL_YAML, "a.csv": "Tag,resistance.effective_pull (N)\nA,2500\n", "pickle.py": trap}
    monkeypatch.chdir(project(files=files))
    assert cli("batch", ".", "a.csv", "--format", "html")[0] == 0


def test_a_row_that_names_another_kind_of_conveyor_is_never_built_as_a_plain_one(project):
    folder = project(files={"parameters.yaml": SALT_YAML})
    (folder / "list.csv").write_text(
        "Tag;Type;Service;Length (m);Lift (m);Tripper start (m);Tripper lift (m);Min slope (deg)\n"
        "C1;Tripper conveyor;;120;0;;;\nC2;Tripper conveyor;;120;0;90;3;\nC3;Shuttle;;20;0;;;\n"
        "C4;Reversing shuttle;;20;0;;;\nC5;Belt;Radial stacker;30;7;;;\nC6;Stacker;;30;7;;;2\n"
        "C7;Belt conveyor;Feed to radial stacker;50;2;;;\nC8;Convoyeur à chariot verseur;;90;0;;;\n"
        "C9;Bin tripper;;90;0;;;\nC10;Belt, winch take-up;non-reversing;300;0;;;\n",
        "utf-8",
    )
    plant = {each.name: each for each in read_plant(Job.open(folder), folder / "list.csv", [], [])}
    refused = {
        "C1": "tripper.lift",
        "C3": "drive.reversible",
        "C5": "route.min_slope",
        "C8": "tripper",
        "C9": "tripper",
    }
    assert {name for name, each in plant.items() if each.error} == set(refused)
    assert all(figure in str(plant[name].error) for name, figure in refused.items())
    special = {"tripper.lift", "drive.reversible", "route.min_slope", "drive.take_up"}
    found = {name: special & set(direct.validated(each.job)[0].given) for name, each in plant.items() if each.job}
    assert found == {
        "C2": {"tripper.lift"}, "C4": {"drive.reversible"}, "C6": {"route.min_slope"}, "C7": set(),
        "C10": {"drive.take_up"},
    }  # fmt: skip


@pytest.mark.parametrize(
    ("kind", "remark", "outcome"),
    [
        ("Stockpile feed tripper conveyor", "", "lacks its figures"),
        ("Radial stacker feeding stockpile", "", "lacks its figures"),
        ("Belt", "Silo feed conveyor with tripper", "lacks its figures"),
        ("Belt", "Reversible feeder belt", "lacks its figures"),
        ("Bin feed reversing conveyor", "", "its type gives drive.reversible: yes"),
        ("Belt", "Stacker feed conveyor", "another machine"),
        ("Belt", "two-way diverter chute at head, winch for belt change", ""),
        ("Belt", "Reversible: no", ""),
        ("Not a reversing belt", "reversing not required", ""),
    ],
)
def test_what_is_read_from_words_is_said(plant, kind, remark, outcome):
    found, said = plant(f"Tag;Type;Remarks;Length (m)\nC1;{kind};{remark};40\n")
    assert outcome in f"{found} {said}" and (outcome or (found == {"C1": (450, 40)} and "row 2" not in said))


def test_a_travelling_tripper_needs_both_ends(plant):
    found, _said = plant("Tag;Type;Length (m);Tripper start (m);Tripper lift (m)\nC1;Travelling tripper;150;60;4\n")
    assert "tripper.end" in found["C1"]
