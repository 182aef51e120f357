"""Open items that someone has accepted: they move to a register, for as long as the values behind them stay."""

import base64
import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from beltcalc.record.results import Record
from beltcalc.sheet import Family, Text, Variable, _

ACCEPTED = "accepted"
MOST_ACCEPTED = 100
NEEDED = ("item", "by", "date", "because")
CODE = "code"
MEANINGS = {
    "item": _("Open item"), "by": _("Accepted by"), "date": _("Date"), "because": _("Reason"),
    CODE: _("Code of the accepted values"),
}  # fmt: skip
STANDS, LAPSED, FAILED, NOT_OPEN = "accepted", "lapsed", "failed", "not-open"
_LAPSED = _("{text} Its acceptance by {by} has lapsed, since the values behind it have changed.")
Entry = dict[str, Any]


@cache
def find(number: int, rest: str) -> Variable | None:
    """Return the variable that a brief gives as `accepted.<number>.<rest>`, or None if there is none."""
    if not (1 <= number <= MOST_ACCEPTED and rest in MEANINGS):
        return None
    family = Family(f"{ACCEPTED}.{number}", "", Text(_("acceptance {number}"), number=str(number)))
    return family.inner(rest, "", MEANINGS[rest], kind="text")


def is_acceptance(name: str) -> bool:
    return name.startswith(ACCEPTED + ".")


def listed(values: Mapping[str, Any]) -> dict[int, dict[str, str]]:
    """The acceptances among a brief's values, by their numbers."""
    found: dict[int, dict[str, str]] = {}
    for name in filter(is_acceptance, values):
        _list, number, key = name.split(".")
        found.setdefault(int(number), {})[key] = str(values[name])
    return dict(sorted(found.items()))


def _figures(item: Any, values: Mapping[str, Entry]) -> Iterator[str]:
    """What a piece of wording says in numbers and names, as closely as it is printed. Its words may be revised."""
    if isinstance(item, list):
        for each in item:
            yield from _figures(each, values)
    elif isinstance(item, dict) and "var" in item:
        yield from _figures(values.get(item["var"]), values)
    elif isinstance(item, dict):
        yield from _figures(item["value"] if "value" in item else [*item.get("args", {}).values()], values)
    elif item is not None:
        yield f"{item:.4g}" if isinstance(item, int | float) else str(item)


def code_of(record: Record, items: Sequence[Entry]) -> str:
    """A short code of the values behind the items of one name: those that they state, and their part's."""
    name, values = items[0]["name"], record["values"]
    behind = [{"var": name}, *(each for item in items for each in (item["kind"], item["text"]))]
    parts = [part for part in record["components"] if name == part["name"] or name.startswith(part["name"] + ".")]
    behind += [[part["designation"], part["ratings"]] for part in parts]
    behind += [part["needs"] for part in record["about"].get("unknown", ()) if name == "existing"]
    replaced = (part for part in record.get("as_built", {}).get("replaced", ()) if name in part["values"])
    behind += [[{"var": each} for each in part["values"]] for part in replaced]
    hashed = hashlib.sha256(json.dumps(list(_figures(behind, values))).encode())
    return "v" + base64.b32encode(hashed.digest()).decode()[:5].lower()


def reopened(record: Record) -> Record:
    """The record as it was before anything was accepted."""
    if ACCEPTED not in record:
        return record
    items = [item | {"text": item["text"]["args"]["text"]} if LAPSED in item else item for item in record["open_items"]]
    items = [{key: each for key, each in item.items() if key != LAPSED} for item in items]
    taken = [item for entry in record[ACCEPTED] if entry["status"] == STANDS for item in entry["items"]]
    rest = {key: each for key, each in record.items() if key != ACCEPTED}
    return rest | {"open_items": items + taken}


def with_acceptances(record: Record) -> Record:
    """Move the items that its brief accepts to the register. One whose values have changed stays open, and says so."""
    record = reopened(record)
    if not (acceptances := listed({name: entry["value"] for name, entry in record["parameters"].items()})):
        return record
    remaining, register = list(record["open_items"]), []
    failed = {check["name"] for check in record["checks"] if not check["passed"]}
    for entry in acceptances.values():
        items = [item for item in record["open_items"] if item["name"] == entry["item"]]
        code = code_of(record, items) if items else ""
        if entry["item"] in failed or not items:
            status = FAILED if entry["item"] in failed else NOT_OPEN
        elif entry.get(CODE, code) == code:
            status, remaining = STANDS, [item for item in remaining if item not in items]
        else:
            status, remaining = LAPSED, [_lapsed(item, entry) if item in items else item for item in remaining]
        register.append({CODE: code} | entry | {"status": status, "items": items, "present_code": code})
    return record | {"open_items": remaining, ACCEPTED: register}


def _lapsed(item: Entry, acceptance: Mapping[str, str]) -> Entry:
    return item | {"text": {"id": _LAPSED, "args": {"text": item["text"], "by": acceptance["by"]}}, LAPSED: True}
