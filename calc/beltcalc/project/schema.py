"""The parameters' JSON Schema and their reference page, both generated from the declarations."""

import re
from typing import Any

from beltcalc.conveyor.drives.names import DRIVES
from beltcalc.project.brief import STANDARD
from beltcalc.project.parameters import LISTS
from beltcalc.project.values.quantity import allowed_range
from beltcalc.sheet import PARAMETERS, Text, Variable, Wording, phrase
from beltcalc.sheet.units import pretty


def english(wording: Wording) -> str:
    text = phrase(wording)
    return text.message.format(
        **{key: english(each) if isinstance(each, Text) else each for key, each in text.arguments.items()}
    )


def allowed(variable: Variable) -> str:
    if variable.choices:
        return ", ".join(variable.choices)
    return {"text": "text", "flag": "yes or no"}.get(variable.kind) or allowed_range(variable)


def _value_schema(variable: Variable) -> dict[str, Any]:
    types = {"flag": ["boolean", "string"], "text": ["string", "number"]}.get(variable.kind) or (
        ["string"] if variable.unit else ["number", "string"]
    )
    plain: dict[str, Any] = {"enum": [*variable.choices, "auto"]} if variable.choices else {"type": types}
    reasoned = {
        "type": "object",
        "properties": {"value": plain, "because": {"type": "string"}, "typed": {"type": "string"}},
        "required": ["value"],
        "additionalProperties": False,
    }
    unit = f" A number with a unit, such as {pretty(variable.unit)}." if variable.unit else ""
    return {"description": f"{english(variable.meaning)}: {allowed(variable)}.{unit}", "anyOf": [plain, reasoned]}


def _group() -> dict[str, Any]:
    return {"type": "object", "properties": {}, "additionalProperties": False}


def schema() -> dict[str, Any]:
    root = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "beltcalc parameters", **_group()}
    root["properties"]["decimal_mark"] = {"description": "Settles whether 1,500 is 1.5 or 1500.", "enum": [",", "."]}
    root["properties"][STANDARD] = {"description": "Further values for each conveyor of a plant.", "type": "object"}
    for name, variable in sorted(PARAMETERS.items()):
        section, dot, last = name.partition(".")
        (root["properties"].setdefault(section, _group()) if dot else root)["properties"][last or name] = _value_schema(
            variable
        )
    for name, listed in LISTS.items():
        keys = {key: _value_schema(own) for key in listed.keys if (own := listed.find(1, key))}
        item = _group() | {"properties": keys, "additionalProperties": name == DRIVES}  # a drive may name its parts
        section, dot, last = name.partition(".")
        (root["properties"][section] if dot else root)["properties"][last or name] = {
            "description": f"{listed.description}.",
            "type": "array",
            "items": item,
            "maxItems": listed.most,
        }
    return root


# Sections that have the same names as another, and are listed once.
ALIKE = {
    "stage1": ("stage2", "stage3"), "shaft1": ("shaft2", "shaft3", "shaft4"), "carry_roller": ("return_roller",),
    "bend_pulley": ("take_up_pulley", "turn_pulley"),
}  # fmt: skip


def reference_tables() -> str:
    """The generated part of docs/parameters.md."""
    sections: dict[str, list[str]] = {}
    for name, variable in sorted(PARAMETERS.items()):
        section = name.partition(".")[0]
        meaning = re.sub(r" \(((stage|shaft) 1|[\w -]+ (pulley|roller))\)$", "", english(variable.meaning)).replace(
            " of stage 1)", ")"
        )
        sections.setdefault(section, []).append(
            f"| `{name}` | {meaning} | {pretty(variable.unit)} | {allowed(variable)} |"
        )
    for name, listed in LISTS.items():
        keys = ", ".join(f"`{key}`" for key in listed.keys)
        row = f"| `{name}` | {listed.description}: a list of {keys} | | up to {listed.most} |"
        sections.setdefault(name.partition(".")[0], []).append(row)
    parts = []
    for section, rows in sorted(sections.items()):
        if not any(section in others for others in ALIKE.values()):
            also = (
                f"\n\n{', '.join(f'`{each}`' for each in ALIKE[section])}: the same names." if section in ALIKE else ""
            )
            parts.append(
                f"### {section}{also}\n\n| name | meaning | unit | allowed |\n|---|---|---|---|\n" + "\n".join(rows)
            )
    return "\n\n".join(parts) + "\n"
