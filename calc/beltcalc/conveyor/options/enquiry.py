"""What a supplier must know to quote for a part that is to be sourced: one sheet for each kind of part."""

import re
from collections.abc import Mapping
from typing import Any

from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.machine import Part
from beltcalc.sheet import PARAMETERS, Text, Variable, _, phrase

SITE = "material.name material.dusty duty.hours_per_day duty.temperature duty.altitude belt.actual_speed"
PLACE = _("Indoors or outdoors; altitude; any explosive dust")


def site(sheet: ConveyorSheet) -> list[Variable]:
    """List the site's conditions, which hold for every enquiry."""
    return [PARAMETERS[name] for name in SITE.split() if name in sheet.values]


def enquiries(sheet: ConveyorSheet) -> list[dict[str, Any]]:
    """Collect an enquiry sheet for each kind of part that is still to be sourced."""
    sheets: dict[str, dict[str, Any]] = {}
    for part, line in sheet.components.items():
        if line["status"] == "to-be-sourced" or (part.enquiry.is_for_maker and line["status"] in ("made", "selected")):
            _add(sheet, sheets, part, line["quantity"])
    return list(sheets.values())


def _add(sheet: ConveyorSheet, sheets: dict[str, dict[str, Any]], part: Part, quantity: int) -> None:
    enquiry = part.enquiry
    kind, title = enquiry.shared or (re.sub(r"[._]", "-", part.first.name), part.heading)
    omitted = part.names(sheet, enquiry.omitted)
    names = [name for name in dict.fromkeys(part.names(sheet, [*part.ratings, *enquiry.asked])) if name not in omitted]
    if part.owner and (same := _alike(sheet, sheets.get(kind), names)):
        same["quantity"] += quantity
        return
    page: dict[str, Any] = {
        "id": f"{kind}-{part.owner.prefix.rpartition('.')[2]}" if part.owner and not enquiry.shared else kind,
        "title": phrase(title),
        "terms": [Text(str(each)) for each in part.applying(sheet, enquiry.terms)],
        "blanks": [Text(each) for each in (*enquiry.blanks, PLACE)],
        "parts": [],
    }
    row = {"name": part.name, "title": phrase(part.heading), "quantity": quantity}
    sheets.setdefault(page["id"], page)["parts"].append(row | {"values": [{"var": name} for name in names]})


def _alike(sheet: ConveyorSheet, page: Mapping[str, Any] | None, names: list[str]) -> dict[str, Any] | None:
    """The first drive's part, if the same is asked of it."""
    first = page["parts"][0] if page and len(page["parts"]) == 1 else None
    asked = [sheet.values[each["var"]] for each in first["values"]] if first else None
    return first if asked == [sheet.values[name] for name in names] else None
