"""What a plant's report says, as text and records for `plant.html`: each thing once, and then what differs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from beltcalc.dossier.dossier import Dossier
from beltcalc.dossier.language import Printer
from beltcalc.dossier.outline.changes import in_words
from beltcalc.record.accepted import ACCEPTED, STANDS, is_acceptance
from beltcalc.record.plant import installed_power
from beltcalc.record.results import Record
from beltcalc.sheet.text import _
from beltcalc.studies.standard.articles import TITLES

MOST_DETAILED = 40  # conveyors, beyond which the report has no pages for each
MATTERS = (
    r"(belt|hopper)\.(actual_)?capacity", r"\w+_roller\.load", r".*motor\.(actual_)?power", r"starting\.(force|torque)",
    r".*gear_unit\.(\w*torque|peak)|stage\d\.(contact|bending)", r"stopping\.time|brake\.torque", r".*slip",
    r"tension\.sag_\w+|dynamics\.(slack|least_tension)", r"belt\.strength|dynamics\.peak_tension", r"curves\.\w+",
    r".*pulley\.(shaft|fatigue)", r".*pulley\.bearing_life",
)  # fmt: skip
CHAIN = (
    "belt.capacity", "material.line_mass", "resistance.main", "resistance.slope", "resistance.effective_pull",
    "power.pulley", "power.required", "tension.slip_minimum",
)  # fmt: skip
MOTOR_COLUMNS = ("motor.power", "motor.speed", "motor.model")
Records = Mapping[str, Record]  # by the conveyors' names


def governing(record: Record) -> list[dict[str, Any]]:
    """The steps from the load to the power; then the checks that fail, and the tightest on each main matter."""
    formulas = {step["name"]: step for step in record["steps"] if step["kind"] == "formula" and "case" not in step}
    wanted = {check["name"] for check in record["checks"] if not check["passed"]}
    for matter in MATTERS:
        if own := [check for check in record["checks"] if re.fullmatch(matter, check["name"])]:
            wanted.add(max(own, key=lambda check: check["utilisation"])["name"])
    made = [step for step in record["steps"] if step["kind"] == "check" and step["name"] in wanted]
    return [*(formulas[name] for name in CHAIN if name in formulas), *made]


def _without_points(figure: dict[str, Any]) -> dict[str, Any]:
    """They are those of the table of tensions, which only the conveyor's own dossier has."""
    return figure | {"data": figure["data"] | {"points": []}} if "points" in figure["data"] else figure


def slimmed(record: Record, *, detailed: bool) -> Record:
    """A plant's memory must not grow with its steps."""
    figures = [step for step in record["steps"] if step["kind"] == "figure" and step["id"] in ("elevation", "train")]
    figures = list(map(_without_points, figures))
    kept = {key: record[key] for key in ("status", "components", "open_items", "not_covered", "about", "sources")}
    kept |= {key: record[key] for key in (ACCEPTED, "bill") if key in record}
    if detailed:
        more = {"values": record["values"], "checks": record["checks"], "parameters": record["parameters"]}
        return kept | more | {"steps": [*figures, *governing(record)]}
    names = {*_named([kept["components"], kept["open_items"], kept.get(ACCEPTED)]), *filter(_is_kept, record["values"])}
    about = {key: record["about"][key] for key in ("method", "scope", "source", "energy") if key in record["about"]}
    return kept | {
        "values": {name: record["values"][name] for name in names},
        "about": about,
        "checks": [],
        "steps": [],
    }


def _is_kept(name: str) -> bool:
    return name.endswith((*MOTOR_COLUMNS, "drive.starter", "installed_power", "power.governing", ".motors"))


def _named(item: Any) -> Iterator[str]:
    if isinstance(item, dict) and "var" in item:
        yield item["var"]
    elif isinstance(item, dict | list):
        for each in item.values() if isinstance(item, dict) else item:
            yield from _named(each)


def common_values(records: Records) -> dict[str, Any]:
    """Those that are the same in every conveyor. The project's own text may print them."""
    first, *others = (record["values"] for record in records.values())
    return {
        name: entry
        for name, entry in first.items()
        if all(
            (other.get(name, {}).get("value"), other[name]["origin"] if name in other else "")
            == (entry["value"], entry["origin"])
            for other in others
        )
    }


def criteria(common: Mapping[str, Any], origin: str) -> list[str]:
    """The names of the common values that were given, or assumed."""
    own = (name for name, entry in common.items() if entry["origin"] == origin and "revision" not in entry)
    return [name for name in own if common[name].get("givable") and name != "gravity"]


def _once(said: Iterator[tuple[str, str]], everyone: int, printer: Printer) -> list[list[str]]:
    """Each text, with the conveyors that have it."""
    users: dict[str, dict[str, None]] = {}
    for conveyor, text in said:
        users.setdefault(text, {})[conveyor] = None
    return [
        [text, printer.say(_("All of them")) if len(names) == everyone > 1 else ", ".join(names)]
        for text, names in users.items()
    ]


def _methods(records: Records, printer: Printer) -> list[dict[str, Any]]:
    found: dict[str, dict[str, Any]] = {}
    for name, record in records.items():
        about = record["about"]
        own = {"title": printer.show(about["method"]), "scope": printer.show(about["scope"]), "source": about["source"]}
        found.setdefault(own["title"], own | {"conveyors": []})["conveyors"].append(name)
    return list(found.values())


def _motors(name: str, record: Record, printer: Printer) -> Iterator[list[str]]:
    values = record["values"]
    for part in record["components"]:
        prefix = part["name"].removesuffix("motor")
        if part["name"].endswith("motor"):
            power, speed = (printer.value(prefix + each) for each in MOTOR_COLUMNS[:2])
            kind = printer.show(part["designation"]) if part["designation"] else printer.status(part)
            starter = printer.value("drive.starter") if "drive.starter" in values else "–"
            absorbed = values["power.governing"]["value"] / installed_power(record)
            title = f"{name}, {printer.show(part['title']['args']['part'])}" if prefix else name
            yield [title, str(part["quantity"]), power, speed, kind, starter, printer.percent(absorbed)]


def _accepted(record: Record, printer: Printer) -> Iterator[str]:
    for entry in record.get(ACCEPTED, ()):
        if entry["status"] == STANDS:
            text = " ".join(printer.show(item["text"]) for item in entry["items"])
            said = _("{text} Accepted by {by}, {date}: {reason}")
            yield printer.say(
                said, text=text, by=entry["by"], date=printer.date(entry["date"]), reason=entry["because"]
            )


def _with_the_set(title: str, side: Mapping[str, Any], printer: Printer) -> str:
    named = side["set"].get(title)
    return (
        printer.say(_("{meaning} ({where})"), meaning=printer.say(title), where=printer.show(named))
        if named
        else printer.say(title)
    )


def standard_rows(standard: Mapping[str, Mapping[str, Any]], printer: Printer) -> list[list[str]]:
    """Separate designs against the standard, with the change."""
    sides = standard["separate"], standard["standard"]
    counts = {title: [side["kinds"][title] for side in sides] for title in TITLES}
    counts[_("Kinds of spare part")] = [side["spares"] for side in sides]
    rows = [
        [_with_the_set(title, sides[1], printer), str(old), str(new), "+" * (new > old) + printer.show(new - old)]
        for title, (old, new) in counts.items()
        if old
    ]
    amounts = (
        (_("Mass of belts, rolls, pulleys and drives"), "mass", "kg"),
        (_("Mass of one spare of each kind"), "spare_mass", "kg"),
        (_("Installed power"), "power", "kW"),
        (_("Power at full load"), "absorbed", "kW"),
        (_("Cost of the parts that have a price"), "cost", ""),
    )
    for title, key, unit in amounts:
        old, new = (side[key] for side in sides)
        if old and new:
            change = printer.quantity(round(100 * (new / old - 1), 1), "%")
            rows.append(
                [
                    printer.say(title),
                    printer.quantity(old, unit),
                    printer.quantity(new, unit),
                    "+" * (new > old * 1.0005) + change,
                ]
            )
    return rows


def changes_in_words(changes: Mapping[str, Any], printer: Printer) -> list[str]:
    """Of one conveyor since the last revision: its inputs, and its parts."""
    said = _("{name}: from {old} to {new}")
    inputs = [
        printer.say(
            said,
            name=printer.show(row["title"]),
            old=printer.show(row["old"]),
            new=printer.show(row["new"]),
        )
        for row in changes["inputs"]
        if not is_acceptance(row["name"])
    ]
    parts = [
        f"{printer.show(part['title'])} ({in_words(printer, part | {'changes': part['changes'][:1]})})"
        for part in changes["parts"]
    ]
    return [_few(inputs, printer), _few(parts, printer)]


def _few(said: Sequence[str], printer: Printer, most: int = 5) -> str:
    more = [printer.say(_("and {count} more"), count=len(said) - most)] if len(said) > most else []
    return " · ".join([*said[:most], *more]) or "–"


def symbols(records: Records, dossier: Dossier) -> list[list[str]]:
    """Those of the governing calculations, each with its meaning and its unit."""
    found: dict[tuple[str, str], str] = {}
    for record in records.values():
        printer = dossier.printer(record)
        for step in record["steps"]:
            for name in (*step.get("depends", ()), *[step.get("name")] * (step["kind"] == "formula")):
                if (entry := record["values"].get(name)) and entry["symbol"]:
                    found[entry["symbol"], printer.meaning(name)] = printer.unit_text(entry["unit"])
    return [
        [symbol, meaning, unit or "–"]
        for (symbol, meaning), unit in sorted(found.items(), key=lambda e: e[0][0].casefold())
    ]


def report_of(records: Records, dossier: Dossier, printer: Printer) -> dict[str, Any]:
    printers = {name: dossier.printer(record) for name, record in records.items()}
    each = [(name, record, printers[name]) for name, record in records.items()]

    def once(said: Iterator[tuple[str, str]]) -> list[list[str]]:
        return _once(said, len(records), printer)

    is_detailed = len(records) <= MOST_DETAILED
    return {
        "methods": _methods(records, printer),
        "not_covered": once((name, own.show(text)) for name, record, own in each for text in record["not_covered"]),
        "open_items": once(
            (name, own.show(item["text"])) for name, record, own in each for item in record["open_items"]
        ),
        "accepted": once((name, text) for name, record, own in each for text in _accepted(record, own)),
        "motors": [row for name, record, own in each for row in _motors(name, record, own)],
        "detailed": [{"name": name, "record": record} for name, record in records.items()] if is_detailed else [],
        "symbols": symbols(records, dossier),
    }
