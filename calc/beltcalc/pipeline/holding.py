"""What the record of a held design says of its revision: which parts are no longer those on order."""

from dataclasses import asdict, replace

from beltcalc.conveyor.as_built import Order, order_of, touched, values_of
from beltcalc.project.brief import Brief
from beltcalc.record.parts import changed_parts
from beltcalc.record.results import Record
from beltcalc.sheet import _

_REPLACED = _("{part}: it differs from that of revision {letter}. It is to be confirmed that the order is amended.")


def with_order(record: Record, brief: Brief, order: Order) -> Record:
    """Add the parts that were held, so that the record needs no other, and an open item for each that is replaced."""
    whole, freed, present = order, values_of(touched((), brief.freed)), order_of(record).values
    if order.version != record["version"]:  # what an earlier version did not record has not changed
        present = {name: each for name, each in present.items() if name in {*order.values, *brief.given, *freed}}
        order = replace(order, values={n: e for n, e in order.values.items() if n in present or n in freed})
    rows, items = changed_parts(order.values, present), []
    for row in rows:
        given = [name for name in row["values"] if name in brief.given]
        row["by"] = "brief" if given else "freed" if freed.intersection(row["values"]) else "others"
        if row["state"] in ("changed", "removed") and not _only_names_it(row, order):
            text = {"id": _REPLACED, "args": {"part": row["title"], "letter": order.revision}}
            items.append({"kind": "advice", "name": (given or row["values"])[0], "text": text})
    return record | {"as_built": asdict(whole) | {"replaced": rows}, "open_items": record["open_items"] + items}


def _only_names_it(row: Record, order: Order) -> bool:
    """A supplier's part in the place of a specification amends no order: it is the first."""
    return any(model in row["values"] for model in order.unsourced) or not order.values.keys() & set(row["values"])
