"""One bill for a plant, in which like parts are one line."""

from collections.abc import Iterator, Mapping
from typing import Any

from beltcalc.conveyor.handover.bill import specifications
from beltcalc.dossier.dossier import Dossier
from beltcalc.dossier.language import Printer
from beltcalc.dossier.outline.budget import count_of, money
from beltcalc.dossier.writers.bill import Article, Bills, merged, totals
from beltcalc.record.results import Record
from beltcalc.sheet.text import _

# What tells two bought parts of one designation apart.
SIZES = (
    "belt.width", "gear_unit.ratio", "v_belt.length", "belt.cover_thickness", "belt.net_length", "belt.order_length",
    "belt.length",
)  # fmt: skip


def components(records: Mapping[str, Record], dossier: Dossier) -> list[list[Any]]:
    """The list of components with their ratings, which unlike the bill has the parts that exist too."""
    counts: dict[tuple[str, str, str], dict[str, int]] = {}
    for conveyor, record in records.items():
        printer = dossier.printer(record)
        for part in record["components"]:
            names = [each["var"] for each in part["ratings"] if not part["designation"] or each["var"] in SIZES]
            kind = printer.show(part["designation"]) if part["designation"] else printer.status(part)
            users = counts.setdefault((printer.short(part["title"]), kind, "; ".join(map(printer.rating, names))), {})
            users[conveyor] = users.get(conveyor, 0) + part["quantity"]
    return [
        [part, sum(users.values()), kind, ratings, ", ".join(users)]
        for (part, kind, ratings), users in sorted(counts.items())
    ]


def bills_of(records: Mapping[str, Record]) -> Bills:
    """An article that several conveyors share is described so that it serves each of them."""
    common = specifications(line for record in records.values() for line in record["bill"])
    return [
        (name, [line | {"description": common[line["like"]]} for line in record["bill"]])
        for name, record in records.items()
    ]


def _row(article: Article, printer: Printer) -> list[str]:
    count = count_of(printer, article, article.quantity)
    mass = printer.quantity(article.mass * article.quantity, "kg") if article.mass else "–"
    amount = printer.say(_("not priced") if article.is_unpriced else _("included"))
    amount = money(printer, article.amount) if article.amount else amount
    return [printer.show(article.title), " · ".join(map(printer.show, article.description)), count, mass, amount]


def _energy(records: Mapping[str, Record], printer: Printer) -> Iterator[str]:
    yearly = [record["about"]["energy"] for record in records.values() if record["about"].get("energy")]
    if costs := [each["cost"] for each in yearly if each["cost"] is not None]:
        text = _("At full load for their working hours, the motors deliver {energy} kWh a year, which costs {cost}.")
        energy = sum(each["kwh"] for each in yearly if each["cost"] is not None)
        yield printer.say(text, energy=money(printer, energy), cost=money(printer, sum(costs)))


def table(records: Mapping[str, Record], printer: Printer) -> dict[str, Any]:
    """As the report prints it. It has a column of amounts only if something has a price."""
    articles = merged(bills_of(records))
    summed, columns = totals(articles), 4 + any(each.price is not None for each in articles)
    text = _("Like parts are one line. The parts whose mass is known weigh {mass}; lines without one: {count}.")
    sentences = [printer.say(text, mass=printer.quantity(summed.mass, "kg"), count=summed.unweighed)]
    if columns > 4:
        text = _("The parts that have a price cost {cost}; lines without one: {count}.")
        sentences.append(printer.say(text, cost=money(printer, summed.price), count=summed.unpriced))
    sentences.append(printer.say(_("Steelwork, chutes, guards, electrical work and erection are not included.")))
    return {
        "totals": [*sentences, *_energy(records, printer)],
        "header": [*map(printer.say, (_("Part"), _("Description"), _("Qty"), _("Mass"), _("Amount")))][:columns],
        "align": "llrrr"[:columns],
        "widths": (19, 53, 8, 10, 10) if columns > 4 else (20, 60, 9, 11),
        "rows": [_row(each, printer)[:columns] for each in articles],
    }
