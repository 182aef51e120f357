"""The passages of an executed notebook: each Markdown cell and each output, with its place among the steps."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from beltcalc.dossier import OWN_OUTPUT
from beltcalc.dossier.cells.options import hides, is_an_explanation
from beltcalc.dossier.cells.outputs import Outputs, cleaned, data_uri
from beltcalc.dossier.dossier import Passage
from beltcalc.dossier.manuscript import source

# The HTML that notebooks use in place of Markdown. Any other is printed as typed, with a warning.
_RESPELLED: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"<br\s*/?>[ \t]*\n?", "\\\\\n"),
    (r"<(b|strong)>\s*([^<>\n]+?)\s*</\1>", r"**\2**"),
    (r"<(i|em)>\s*([^<>\n]+?)\s*</\1>", r"*\2*"),
    (r"<sub>([^<>\s]+)</sub>", r"~\1~"),
    (r"<sup>([^<>\s]+)</sup>", r"^\1^"),
    (r"<h([1-6])\b[^<>]*>([^<>\n]*)</h\1>", lambda match: f"\n{'#' * int(match[1])} {match[2]}\n"),
    (r"""<img\b[^<>]*?\bsrc=["']([^"'<>]+)["'][^<>]*>""", lambda match: _image(match[0], match[1])),
    (r"</?(center|div|font|span|p|hr)\b[^<>]*>|<a\s+(id|name)=[^<>]*>\s*(</a>)?", ""),
)


def _image(tag: str, address: str) -> str:
    width = re.search(r"""\bwidth\s*[=:]\s*["']?([0-9]+%?)""", tag)
    return f"![](<{address}>)" + (f"{{width={width[1]}}}" if width else "")


def _as_markdown(text: str) -> str:
    for pattern, replacement in _RESPELLED:
        prose, found = source.outside_verbatim(text), re.compile(pattern, re.IGNORECASE)
        for match in reversed([each for each in found.finditer(text) if prose[each.start()] == "<"]):
            in_a_row = "|" in text[text.rfind("\n", 0, match.start()) + 1 : match.start()] and "br" in pattern
            new = replacement(match) if callable(replacement) else match.expand(replacement)
            text = text[: match.start()] + (" " if in_a_row else new) + text[match.end() :]
    return text


def read_passages(executed: bytes, file: str, warnings: list[str]) -> tuple[list[Passage], str]:
    """The passages in order, and the title that any front matter gives."""
    passages, title = list[Passage](), ""
    for cell in json.loads(executed)["cells"]:
        noted = cell["metadata"].get(OWN_OUTPUT, {})
        if not noted.get("number"):
            continue
        named, text = f"{file}, cell {noted['number']}", cleaned(cell["source"])
        warn = partial(lambda named, message: warnings.append(f"{named}: {message}"), named)
        if cell["cell_type"] == "code":
            passages += _of_outputs(Outputs(cell, noted["number"], warn), cell["outputs"], named, noted["places"])
        elif text.strip() and not hides(cell, "cell", "input") and not is_an_explanation(text):
            rest, had_front_matter = source.without_front_matter(text) if not passages else (text, False)
            if had_front_matter and (given := re.search(r"""(?m)^title: *["']?(.*?)["']? *$""", text)):
                title = given[1]
            if had_front_matter and set(re.findall(r"(?m)^([\w-]+):", text[: len(text) - len(rest.lstrip())])) != {
                "title"
            }:
                warn("of the front matter, only the title is read: document.yaml takes the rest")
            if rest.strip() and cell["cell_type"] == "raw":
                warn("a raw cell is not printed: make it a Markdown cell, or tag it remove-cell")
            elif rest.strip():
                attached = {
                    f"attachment:{name}": data_uri(*next(iter(bundle.items())))
                    for name, bundle in cell.get("attachments", {}).items()
                    if bundle
                }
                passages.append(Passage(named, tuple(noted["places"][0]), _as_markdown(rest), (), attached, True))
    return passages, title


def _of_outputs(outputs: Outputs, found: list[Any], file: str, places: list[list[int]]) -> Iterator[Passage]:
    passages = [Passage(file, (places[0][0], places[0][1]), blocks=outputs.code())]
    for output, place in _joined(found, places[1:]):
        printed, last = outputs.printed(output), passages[-1]
        if isinstance(printed, str):
            passages.append(Passage(file, place, printed))
        elif last.place == place and not last.text:
            passages[-1] = replace(last, blocks=[*last.blocks, *printed])
        else:
            passages.append(Passage(file, place, blocks=printed))
    outputs.unused_label()
    return (each for each in passages if each.text.strip() or each.blocks)


def _joined(outputs: list[Any], places: list[list[int]]) -> list[tuple[Any, Any]]:
    """A kernel sends a stream in pieces, as chance has it."""
    joined: list[tuple[Any, Any]] = []
    for output, place in zip(outputs, map(tuple, places), strict=True):
        last = joined[-1] if joined else ({}, None)
        if "name" in output and (last[0].get("name"), last[1]) == (output["name"], place):
            joined[-1] = (output | {"text": "".join([*last[0]["text"], *output["text"]])}, place)
        else:
            joined.append((output, place))
    return joined
