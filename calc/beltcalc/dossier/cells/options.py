"""What a cell says of itself: Quarto's `#|` options, and the tags that hide it."""

import hashlib
import json
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from beltcalc.errors import InputError
from beltcalc.project.values.tree import read_yaml

EXPLANATIONS = Path(__file__).with_name("explanations.json")  # `./run nox -s generate` adds to it
UNREADABLE = "unreadable options"
_OPTIONS = re.compile(r"\A(\s*(?:%%.*\n)?)((?:[ \t]*# ?\|.*(?:\n|\Z))+)")


def cell_options(source: str) -> tuple[dict[str, Any], str]:
    """The options as text, with `_` for `-` in their names; and the code without them."""
    if not (match := _OPTIONS.match(source)):
        return {}, source
    text = re.sub(r"(?m)^[ \t]*# ?\| ?", "", match[2])
    # Between double quotes YAML would take the start of LaTeX's \tau for a tab.
    text = re.sub(r'(?m)(?<=[:-] )".*"[ \t]*$', lambda quoted: re.sub(r'\\([\\"])?', _doubled, quoted[0]), text)
    options: dict[str, Any] = {}
    for entry in re.split(r"\n(?=\w)", text):  # one by one, so that a fault in a caption hides no other
        try:
            read = read_yaml(entry.encode(errors="replace"), "", []).plain()
        except InputError:
            read = None
        options |= read if isinstance(read, dict) else {UNREADABLE: ""}
    flags = {key: each.lower() for key, each in options.items() if str(each).lower() in ("true", "false")}
    return options | flags, match[1] + source[match.end() :]


def _doubled(escape: re.Match[str]) -> str:
    return escape[0] if escape[1] else "\\\\"


def hides(cell: Mapping[str, Any], *parts: str) -> bool:
    """Whether a tag of Jupyter Book or nbconvert hides one of these, such as `cell` or `output`."""
    tags = {str(tag).lower().replace("_", "-").removesuffix("s") for tag in cell["metadata"].get("tags", ())}
    return any(f"{verb}-{part}" in tags for verb in ("remove", "hide") for part in parts)


def fingerprint(text: str) -> str:
    return hashlib.sha256(" ".join(text.split()).encode(errors="replace")).hexdigest()[:16]


@cache
def _explanations() -> frozenset[str]:
    return frozenset(json.loads(EXPLANATIONS.read_text("utf-8")))


def is_an_explanation(text: str) -> bool:
    """Whether it is a Markdown cell of a notebook that beltcalc has shipped, unchanged."""
    return fingerprint(text) in _explanations()
