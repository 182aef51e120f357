"""A plant's standard: it passes, can be kept, and is as light as an exhaustive search's."""

import json
import math
import random
from itertools import product

import openpyxl
import pytest

from beltcalc import InputError, design
from beltcalc.cli.plant import opened
from beltcalc.pipeline.check import results_for
from beltcalc.pipeline.job import Job
from beltcalc.project.blocks import rewritten
from beltcalc.resources import EXAMPLES
from beltcalc.studies.parallel import Pool
from beltcalc.studies.standard.cover import cover
from support.briefs import RIGID, seeds
from support.printed import pages_of
from support.shortcuts import run_here

BASE = RIGID | {"material.density": "1500 kg/m^3", "material.max_slope": "18 deg", "material.lump_size": "40 mm"}


@pytest.mark.parametrize("seed", seeds(40))
def test_the_stock_is_the_cheapest_of_all(seed):
    chance = random.Random(seed)
    prices = {kind: chance.uniform(0, 6) for kind in "abcdXYZ"}
    pairs = [frozenset(pair) for pair in product("abcd", "XYZ")]
    users = [{each: chance.uniform(0, 9) for each in chance.sample(pairs, chance.randint(1, 6))} for _user in range(4)]

    def total(chosen):
        return sum(user[each] for user, each in zip(users, chosen, strict=True)) + sum(
            map(prices.get, set().union(*chosen))
        )

    assert total(cover(users, prices)) == pytest.approx(min(map(total, product(*users))))


def plant(project, seed, count=3):
    chance = random.Random(seed)
    rows = [
        {"duty.capacity": f"{chance.uniform(150, 800):.0f} t/h", "route.length": f"{chance.uniform(35, 140):.0f} m"}
        | {"route.slope": f"{chance.uniform(0, 12):.1f} deg"}
        for _each in range(count)
    ]
    table = "\n".join(
        ",".join([f"CV-{at}" if at else "name", *row]) for at, row in enumerate([rows[0], *(e.values() for e in rows)])
    )
    brief = "".join(f"{name}: {value}  # kept\n" for name, value in BASE.items())
    return project(files={"parameters.yaml": brief, "list.csv": table}), [BASE | row for row in rows]


def checked(cli, folder, *options):
    status, printed = cli("batch", folder, folder / "list.csv", "--check", "--json", "--jobs", "1", *options)
    return status, json.JSONDecoder().raw_decode(printed[printed.index('{\n "') :])[0]


def masses(results):
    """In kg, as the manual counts them: of the conveyor, of a width's spares, and of its gear unit."""
    pulleys = {
        e["name"]: (results[e["name"] + ".mass"], e["quantity"])
        for e in results.components
        if e["name"].endswith("_pulley")
    }
    asked = max(results["gear_unit.required_torque"], results["gear_unit.required_peak_torque"] / 2)
    gears = 0.2 * results.values.get("gear_unit.torque", {"value": asked})["value"] ** 0.83
    motor = results["motor.mass"] if "motor.mass" in results else 8 * results["motor.power"]
    rolls = results["route.length"] * (results["idlers.carry_line_mass"] + results["idlers.return_line_mass"])
    whole = results["belt.net_length"] * results["belt.line_mass"] + rolls + gears + motor
    spares = 50 * results["belt.line_mass"] + 10 * results["idlers.carry_set_mass"] + pulleys["drive_pulley"][0]
    spares += max(mass for name, (mass, _count) in pulleys.items() if name != "drive_pulley")
    return whole + sum(mass * count for mass, count in pulleys.values()), spares, gears


def size(results):
    return results["belt.width"], results["belt.speed"]


@pytest.mark.parametrize("seed", [1, *(pytest.param(each, marks=pytest.mark.audit) for each in range(2, 14))])
def test_widths_and_speeds_are_as_light_as_an_exhaustive_searchs(cli, project, seed):
    folder, briefs = plant(project, seed, 3 + seed % 2)
    separate = [design(brief) for brief in briefs]
    widths, speeds = (set(each) for each in zip(*map(size, separate), strict=True))
    prices = dict.fromkeys(speeds, sum(masses(each)[2] for each in separate) / len(separate))
    for width in widths:
        own = [masses(each)[1] for each in separate if size(each)[0] == width]
        prices[width] = sum(own) / len(own)
    options = []
    for brief in briefs:
        tried = [
            design(brief | {"belt.width": f"{b} mm", "belt.speed": f"{v} m/s"}) for b, v in product(widths, speeds)
        ]
        sound = [e for e in tried if e.passed and not any(item["name"] == "belt.speed" for item in e.open_items)]
        options.append({size(e): masses(e)[0] for e in sound if e["duty.capacity"] <= 0.9 * e["belt.capacity"]})

    def total(chosen):
        stock = 3 * sum(prices[each] for each in {each for pair in chosen for each in pair})
        return sum(own.get(pair, math.inf) for own, pair in zip(options, chosen, strict=True)) + stock

    status, _found = checked(cli, folder, "--standardise", "--keep")
    kept = [line for line in (folder / "parameters.yaml").read_text().splitlines() if line.startswith("    belt:")]
    ours = [tuple(float(line.split(f"{key}: ")[1].split()[0]) for key in ("width", "speed")) for line in kept]
    assert status == 0 and total(ours) == pytest.approx(min(map(total, product(*options))), rel=1e-6)


def test_the_choice_is_kept_in_the_brief_and_saves_kinds(cli, project):
    folder, _briefs = plant(project, 4, 5)
    before = (folder / "parameters.yaml").read_text()
    status, chosen = checked(cli, folder, "--standardise")
    separate, standard = chosen["standard"].values()
    assert status == 0 and (folder / "parameters.yaml").read_text() == before
    assert standard["spares"] < separate["spares"] and standard["spare_mass"] < separate["spare_mass"]
    assert standard["mass"] + 3 * standard["spare_mass"] < separate["mass"] + 3 * separate["spare_mass"]
    assert standard["kinds"]["Belt widths"] == len({e["values"]["belt.width"]["value"] for e in chosen["conveyors"]})
    for _again in range(2):
        assert checked(cli, folder, "--standardise", "--keep")[1] == chosen == checked(cli, folder)[1]
    text = (folder / "parameters.yaml").read_text()
    assert text.startswith(before) and text.count("standard:") == 1
    assert cli("check", folder, "--set", "duty.capacity=90 t/h", "--set", "route.length=20 m")[0] == 0


def test_what_a_row_gives_is_never_overruled(cli, project):
    table = "name,Capacity [t/h],Length [m],Width [mm],motor.power [kW]\nA,300,60,1200,\nB,320,60,,11\nC,310,60,,"
    folder = project(files={"parameters.yaml": json.dumps(BASE), "list.csv": table})
    first, second, _third = (each["values"] for each in checked(cli, folder, "--standardise")[1]["conveyors"])
    assert (first["belt.width"]["value"], second["motor.power"]["value"]) == (1200, 11)
    status, printed = cli("batch", folder, folder / "list.csv", "--check", "--standardise", "--keep", "--jobs", "1")
    assert (
        status == 2 and "cannot be changed safely" in printed and json.loads((folder / "parameters.yaml").read_text())
    )


@pytest.mark.parametrize(
    ("standard", "status", "said"),
    [
        ('{"CV-9": {belt: {width: 1 m}}}', 0, "'CV-9' is no conveyor"),
        ('{"CV-1": {belt: {widht: 1 m}}}', 2, "did you mean belt.width"),
        ("[800 mm]", 2, "takes the name of each conveyor"),
    ],
)
def test_a_faulty_standard_is_said(cli, project, standard, status, said):
    folder, _briefs = plant(project, 1, 1)
    with (folder / "parameters.yaml").open("a") as file:
        file.write(f"standard: {standard}\n")
    found = cli("batch", folder, folder / "list.csv", "--check")
    assert found[0] == status and said in found[1]


def test_a_block_is_replaced_in_a_file_as_windows_saves_it():
    typed = "\ufeff# é\r\nstandard:\r\n  A: {}\r\n# next\r\nduty:\r\n  capacity: 1 t/h\r\n".encode("utf-16-le")
    assert rewritten(typed, "", ["standard"], "standard:\n  B: {x: 1}\n").decode("utf-16") == (
        "# é\r\n# next\r\nduty:\r\n  capacity: 1 t/h\r\n\r\nstandard:\r\n  B: {x: 1}\r\n"
    )
    with pytest.raises(InputError, match="cannot be changed safely"):
        rewritten(b"{standard: {}, a: 1}", "", ["standard"])


QUARRY = """Tag,Capacity (t/h),Length (m),Lift (m),Lump size (mm)
A,800,60,12,150
B,800,140,20,80
C,200,25,4,40
D,600,180,0,40
E,500,40,6,100
"""


@pytest.fixture(scope="module")
def quarry(tmp_path_factory):
    """The folder of its standardised build, in French."""
    folder = tmp_path_factory.mktemp("quarry")
    brief = RIGID | {"material.name": "crushed limestone", "duty.hours_per_day": 16}
    files = {"parameters.yaml": json.dumps(brief), "list.csv": QUARRY, "document.yaml": "language: fr\n"}
    for name, text in files.items():
        (folder / name).write_text(text)
    run_here("batch", folder, folder / "list.csv", "--standardise", "--jobs", "1")
    return folder / "build/plant"


def records_in(built):
    return [json.loads(path.read_text()) for path in sorted(built.glob("*/results.json"))]


@pytest.mark.xdist_group("quarry")
def test_the_kinds_that_are_counted_are_the_lines_of_the_bill(quarry):
    standard = json.loads((quarry / "results.json").read_text())["plant"]["standard"]["standard"]
    rows = list(openpyxl.load_workbook(quarry / "bill.xlsx").active.iter_rows(min_row=9, values_only=True))

    def lines(*titles):
        return sum(row[1] in titles and "dans le réducteur" not in row[2].partition(";")[0] for row in rows)

    assert standard["kinds"]["Motors"] == lines("Moteur")
    assert standard["kinds"]["Gear units"] == lines("Réducteur") < 5
    others = lines("Démarreur", "Accouplement", "Frein", "Antidévireur")
    assert standard["kinds"]["Starters, couplings, brakes and backstops"] == others
    assert standard["spares"] == sum(standard["kinds"].values()) - sum(
        standard["kinds"][each] for each in ("Belt widths", "Belt speeds")
    )


@pytest.mark.xdist_group("quarry")
def test_like_pulleys_have_housings_of_one_iron(quarry):
    irons = {}
    for record in records_in(quarry):
        for line in record["bill"]:
            if iron := record["values"].get(line["name"] + ".housing_iron"):
                irons.setdefault(line["like"], set()).add(iron["value"])
    assert {"spheroidal"} in irons.values() and all(len(each) == 1 for each in irons.values())


@pytest.mark.xdist_group("quarry")
def test_no_motor_is_enlarged_to_run_below_half_load(quarry):
    rows = [line.split(",")[1:] for line in QUARRY.splitlines()[1:]]
    names = {"duty.capacity": "t/h", "route.length": "m", "route.lift": "m", "material.lump_size": "mm"}
    for row, record in zip(rows, records_in(quarry), strict=True):
        duty = {name: f"{cell} {unit}" for (name, unit), cell in zip(names.items(), row, strict=True)}
        own = design(RIGID | {"material.name": "crushed limestone", "duty.hours_per_day": 16} | duty)
        rated, absorbed = (record["values"][name]["value"] for name in ("motor.power", "power.governing"))
        assert rated <= own["motor.power"] or absorbed >= rated / 2


@pytest.mark.xdist_group("quarry")
def test_the_french_report_has_whole_words_and_refers_only_to_what_it_has(quarry):
    text = " ".join(" ".join(pages_of(quarry / "plant.pdf")).split())
    summary = text.partition("Tableau 1.1")[2][:250]
    assert all(each in summary for each in ("Longueur", "Dénivelé", "Largeur", "Puissance", "(t/h)", "suspens"))
    assert " Tous " in text and "tableau des tensions" not in text
    given = text.partition("Tableau 2.1")[2].partition("Hypothèses communes")[0]
    assert "Calcaire concassé" in given and "SPT" not in given and "SPT" in text


def test_the_parts_of_several_drives_are_counted(cli, project):
    table = "Tag,Capacity (t/h),Length (m),Lift (m)\nLong,3000,900,90\nShort,300,30,3\n"
    brief = RIGID | {"material.name": "dry gravel"}
    folder = project(files={"parameters.yaml": json.dumps(brief), "list.csv": table})
    long = design(brief | {"duty.capacity": "3000 t/h", "route.length": "900 m", "route.lift": "90 m"})
    pulleys = {line["like"] for line in long.to_dict()["bill"] if line["article"] == {"id": "Drive pulley"}}
    separate = checked(cli, folder, "--standardise")[1]["standard"]["separate"]
    assert long["drives.installed_power"] > long["motor.power"] == separate["set"]["Motors"][-1]["value"]
    assert [separate["kinds"][each] for each in ("Motors", "Gear units", "Drive pulleys")] == [2, 2, len(pulleys) + 1]


def test_a_designed_reducer_and_its_motor_are_counted(cli, project):
    table = "Tag,Capacity (t/h),Length (m),Lift (m),drive.reducer\nMade,100,30,4,helical\nBought,600,60,12,\n"
    folder = project(files={"parameters.yaml": json.dumps(BASE), "list.csv": table})
    kinds = checked(cli, folder, "--standardise")[1]["standard"]["separate"]["kinds"]
    assert (kinds["Motors"], kinds["Gear units"]) == (2, 2)


@pytest.mark.audit
def test_the_standard_gives_no_value_that_a_design_does_not_use():
    job = Job.open(EXAMPLES / "quarry")
    with Pool(1) as pool:
        conveyors = opened(job, job.folder / "conveyors.csv", pool, spares=3).conveyors
    kinds = [item["kind"] for each in conveyors for item in results_for(each.job, "none").to_dict()["open_items"]]
    assert kinds and "unused" not in kinds
