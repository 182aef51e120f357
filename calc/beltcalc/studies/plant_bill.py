"""One bill for a plant, in which like parts are one line."""

from collections.abc import Mapping
from typing import Any

from beltcalc.dossier.dossier import Dossier
from beltcalc.dossier.language import Printer
from beltcalc.record.results import Record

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


def table(records: Mapping[str, Record], printer: Printer) -> dict[str, Any]:
    return {"totals": [], "header": ["a"], "align": "l", "widths": (100,), "rows": []}


def workbook(records: Mapping[str, Record], printer: Printer, title: str) -> bytes:
    return b""
