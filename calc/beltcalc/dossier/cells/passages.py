"""The passages of an executed notebook: each Markdown cell and each output, with its place among the steps."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from beltcalc.dossier import OWN_OUTPUT
from beltcalc.dossier.cells import markdown
from beltcalc.dossier.cells.options import hides, is_an_explanation
from beltcalc.dossier.cells.outputs import Outputs, cleaned, data_uri
from beltcalc.dossier.dossier import Passage
from beltcalc.dossier.manuscript import source
from beltcalc.errors import shorten

_OUTSIDE = re.compile(r"""["'](\.\.[/\\][^"'\n]+\.\w+)["']""")


def read_passages(executed: bytes, file: str, warnings: list[str]) -> tuple[list[Passage], str]:
    """The passages in order, and the title that any front matter gives."""
    passages, title, macros = list[Passage](), "", ""
    for cell in json.loads(executed)["cells"]:
        noted = cell["metadata"].get(OWN_OUTPUT, {})
        if not noted.get("number"):
            continue
        named, text = f"{file}, cell {noted['number']}", cleaned(cell["source"])

        def warn(message: str, named: str = named) -> None:
            warnings.append(f"{named}: {message}")

        if cell["cell_type"] == "code":
            if outside := _OUTSIDE.search(text):
                warn(f"{shorten(outside[1])} is outside the project, so a revision does not keep it: move it in")
            passages += _of_outputs(Outputs(cell, noted["number"], warn), cell["outputs"], named, noted["places"])
        elif text.strip() and not hides(cell, "cell", "input") and not is_an_explanation(text):
            if not passages:
                text, given = _without_front_matter(text, warn)
                title = given or title
            text, defined = markdown.without_macros(text)
            macros += defined
            if text.strip() and cell["cell_type"] == "raw":
                warn("a raw cell is not printed: make it a Markdown cell, or tag it remove-cell")
            elif (text := markdown.respelled(text)).strip():
                bundles = cell.get("attachments", {}).items()
                attached = {f"attachment:{name}": data_uri(*next(iter(each.items()))) for name, each in bundles if each}
                passages.append(Passage(named, tuple(noted["places"][0]), text, (), attached, True, macros))
    texts = markdown.without_numbers([each.text for each in passages])
    return [replace(each, text=text) for each, text in zip(passages, texts, strict=True)], title


def _without_front_matter(text: str, warn: Callable[[str], None]) -> tuple[str, str]:
    """The rest of a cell, and the title."""
    rest, had_any = source.without_front_matter(text)
    if not had_any:
        return rest, ""
    if set(re.findall(r"(?m)^([\w-]+):", text[: len(text) - len(rest.lstrip())])) != {"title"}:
        warn("of the front matter, only the title is read: document.yaml takes the rest")
    given = re.search(r"""(?m)^title: *["']?(.*?)["']? *$""", text)
    return rest, given[1] if given else ""


def _of_outputs(outputs: Outputs, found: list[Any], file: str, places: list[list[int]]) -> Iterator[Passage]:
    passages = [Passage(file, (places[0][0], places[0][1]), blocks=outputs.code())]
    for output, place in _joined(found, places[1:]):
        printed, last = outputs.printed(output), passages[-1]
        if isinstance(printed, str):
            passages.append(Passage(file, place, markdown.respelled(printed)))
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
