"""The results of a calculation, as programs and `results.json` have them."""

import json
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from beltcalc.errors import InputError, Problem
from beltcalc.sheet.text import _

FORMAT = 1
Record = dict[str, Any]
STATUSES = {"selected": _("selected"), "made": _("made to drawing"), "to-be-sourced": _("to be sourced")}
STATUSES |= {"existing": _("existing"), "partly-known": _("partly known"), "unknown": _("unknown")}
_SHAPE = {
    "status": str,
    "values": dict,
    "checks": list,
    "components": list,
    "open_items": list,
    "steps": list,
    "parameters": dict,
}
_ENTRIES = {"values": {"value", "unit"}, "parameters": {"value", "unit"}, "checks": {"name", "passed"}}


class Results:
    """A finished calculation. `results["belt.width"]` is a value in its declared unit."""

    def __init__(self, record: Callable[[], Record], passed: bool) -> None:
        self._make, self._passed = record, passed

    @cached_property
    def _record(self) -> Record:  # written only when asked for, which a search over many designs seldom does
        return self._make()

    @property
    def passed(self) -> bool:
        """Whether every check passes."""
        return self._passed

    @property
    def status(self) -> str:
        return "pass" if self._passed else "fail"

    @property
    def values(self) -> Mapping[str, Mapping[str, Any]]:
        return self._record["values"]  # type: ignore[no-any-return]

    @property
    def checks(self) -> list[dict[str, Any]]:
        return self._record["checks"]  # type: ignore[no-any-return]

    @property
    def components(self) -> list[dict[str, Any]]:
        return self._record["components"]  # type: ignore[no-any-return]

    @property
    def open_items(self) -> list[dict[str, Any]]:
        return self._record["open_items"]  # type: ignore[no-any-return]

    def __getitem__(self, name: str) -> Any:
        return self.values[name]["value"]

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def value(self, name: str, unit: str) -> float:
        """A value in another unit, written as pint writes it."""
        from beltcalc.sheet.units import convert

        return convert(self[name], self.values[name]["unit"], unit)

    def to_dict(self) -> Record:
        """The results record, as in `results.json`."""
        return self._record

    def __repr__(self) -> str:
        return f"<Results: {self.status}>"


def results_of(record: Record) -> Results:
    return Results(lambda: record, record["status"] == "pass")


def empty_record(version: str) -> Record:
    """That of a notebook which has no sheet."""
    empty: Record = {key: kind() for key, kind in _SHAPE.items()}
    more: Record = {"about": {}, "not_covered": [], "tables": {}, "sources": {}, "table_hashes": {}}
    return {"format": FORMAT} | empty | more | {"status": "pass", "version": version}


def dump(record: Mapping[str, Any]) -> bytes:
    """JSON with a line for each value, check and step, so that a text diff of two records can be read."""

    def text(item: Any) -> str:
        return json.dumps(item, ensure_ascii=False, allow_nan=False)

    def part(item: Any) -> str:
        if item and isinstance(item, dict):
            return "{\n" + ",\n".join(f"  {text(key)}: {text(value)}" for key, value in item.items()) + "\n }"
        if item and isinstance(item, list):
            return "[\n" + ",\n".join(f"  {text(value)}" for value in item) + "\n ]"
        return text(item)

    return ("{\n" + ",\n".join(f" {text(key)}: {part(value)}" for key, value in record.items()) + "\n}\n").encode()


def load(content: bytes, file: str) -> Record:
    try:
        record = json.loads(content)
        version = record["format"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(Problem("is not a results file of beltcalc", file=file)) from None
    if version != FORMAT:
        raise InputError(
            Problem(f"has format {version}, and this version reads format {FORMAT}: upgrade beltcalc", file=file)
        )
    if lacking := [key for key, kind in _SHAPE.items() if not isinstance(record.get(key), kind)]:
        raise InputError(Problem(f"is a damaged results file: it lacks {', '.join(lacking)}", file=file))
    for part, keys in _ENTRIES.items():
        entries = record[part].values() if isinstance(record[part], dict) else record[part]
        if not all(isinstance(entry, dict) and keys <= entry.keys() for entry in entries):
            message = f"is a damaged results file: each of its {part} needs {' and '.join(sorted(keys))}"
            raise InputError(Problem(message, file=file))
    return record  # type: ignore[no-any-return]
