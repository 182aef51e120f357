"""The record of a plant: a line for each conveyor, whose own record stands in its folder."""

from collections.abc import Mapping, Sequence
from typing import Any

from beltcalc.record.results import Record, empty_record

PLANT = "plant"
FOLDER = "conveyors"  # of a plant's revision
SHOWN = (
    "duty.capacity", "route.length", "route.lift", "belt.width", "belt.actual_speed", "belt.type", "power.governing",
    "motor.power",
)  # fmt: skip


def installed_power(record: Mapping[str, Any]) -> float:
    """Of all its motors, in kW."""
    values = record["values"]
    return float((values.get("drives.installed_power") or values.get("motor.power") or {"value": 0})["value"])


def line_of(record: Mapping[str, Any]) -> dict[str, Any]:
    """What a plant's table says of one conveyor."""
    values = record["values"]
    failed = (check for check in record["checks"] if not check["passed"])
    return {
        "status": record["status"],
        "values": {name: {key: values[name][key] for key in ("value", "unit")} for name in SHOWN if name in values},
        "installed_power": installed_power(record),
        "failing": [{key: check[key] for key in ("name", "title", "utilisation")} for check in failed],
        "open_items": len(record["open_items"]),
        "unknown_parts": len(record["about"].get("unknown", ())),
    }


def plant_record(version: str, table: str, lines: Sequence[Mapping[str, Any]], standard: Any = None) -> Record:
    """It has the shape of any other record, with no steps."""
    status = "pass" if all(line["status"] == "pass" for line in lines) else "fail"
    plant = {"table": table, "conveyors": list(lines)} | ({"standard": standard} if standard else {})
    return empty_record(version) | {"status": status, PLANT: plant}
