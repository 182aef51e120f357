"""What a stored record says only by silence, and what the records of earlier releases did not yet hold."""

from collections.abc import Iterator, Mapping
from typing import Any

from beltcalc.conveyor.drives.names import ALL_DRIVES
from beltcalc.conveyor.pulleys.names import DrivePulley, Pulley
from beltcalc.machine import PARTS

Entries = Mapping[str, Mapping[str, Any]]
STEPS = ("end", "seal", "seat", "collar", "body")
KEY = ("width", "height", "count", "length")


def as_fitted(record: Mapping[str, Any]) -> Entries:
    """A record's values, with what it says only by silence: that there is no brake, or no starter."""
    values = dict(record["values"])
    if "reducer.steel" in values:  # whose strengths are no settings, and differ from part to part
        for name in ("reducer.ultimate_strength", "reducer.yield_strength"):
            values.pop(name, None)
    if "shaft1.diameter" in values and "shaft1.steps" not in values:
        values = dict(_plain_bars(values)) | values
    values = dict(_plain_pulley_shafts(values)) | values
    if "brake.needed" not in values:
        return values
    for name in ("brake.torque", "backstop.torque"):
        if not values.setdefault(name, {"value": 0.0, "unit": "N*m"})["value"]:
            values.pop(name.replace("torque", "shaft"), None)
    if values["brake.torque"]["value"]:
        values.setdefault("brake.shaft", {"value": "pulley"})
    has_starter = any(part["name"] == "starter" for part in record["components"])
    kind = values.setdefault("drive.starter", {"value": "soft-starter" if has_starter else "direct"})["value"]
    if kind != "variable-speed":  # whose time alone is a setting
        values.pop("starting.time", None)
    else:
        values.setdefault("starting.ramp", {"value": "linear"})
    if kind == "direct":
        values.pop("starting.torque_limit", None)
        values.pop("starting.build_up", None)
    else:  # a starter of which no build-up was asked is counted on for little or none
        values.setdefault("starting.build_up", {"value": 0.0 if kind == "variable-speed" else 2.0, "unit": "s"})
    return values


def unstepped(values: Entries) -> list[Pulley]:
    """The pulleys of a record from before their shafts were laid out."""
    pulleys = (each for each in PARTS if isinstance(each, Pulley))
    return [each for each in pulleys if each.shaft.name in values and each.span.name not in values]


def _plain_pulley_shafts(values: Entries) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """What a drive was before its shafts had ends: a gear unit on feet, and all else on the journal's diameter."""
    for pulley in unstepped(values):
        turned = [values[each.name] for each in (pulley.journal, pulley.seat.diameter) if each.name in values]
        journal = [*turned, values[pulley.shaft.name]][0]
        yield pulley.journal.name, journal
        ends = (pulley.end, pulley.far_end) if isinstance(pulley, DrivePulley) else ()
        yield from ((end.diameter.name, journal) for end in ends)
    for drive in ALL_DRIVES:
        if drive.gear_unit.M_req.name in values:
            yield drive.gear_unit.mounting.name, {"value": "foot"}
        if values.get(drive.backstop.M_back.name, {}).get("value"):
            yield drive.backstop.shaft.name, {"value": "pulley"}


def _plain_bars(values: Entries) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """What a reducer was before its shafts had steps: plain bars, with cut pinions and no helix correction."""
    count, helical = values["reducer.stages"]["value"], values["drive.reducer"]["value"] == "helical"
    if helical:
        yield "reducer.lead", {"value": "aligned"}
        yield "reducer.treatment", {"value": "surface-hardened"}
    for number in range(1, count + 1):
        yield f"stage{number}.pinion_face_width", values[f"stage{number}.face_width"]
        yield f"stage{number}.pinion_mounting", {"value": "cut"}
        yield f"stage{number}.helix_correction", {"value": 0.0, "unit": "um"}
    for number in range(1, count + 2):
        shaft = f"shaft{number}"
        for step in STEPS:
            yield f"{shaft}.{step}_diameter", values[f"{shaft}.diameter"]
        yield f"{shaft}.service_rating", values[f"{shaft}.required_rating"]
    for each in KEY:  # the output's end had a key like its wheel's
        if key := values.get(f"shaft{count + 1}.key_{each}"):
            yield f"shaft{count + 1}.end_key_{each}", key
