"""How values are spelt in YAML, and how a changed text gets the encoding and the line ends of its file."""

import json
import re
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from typing import TypeAlias

from beltcalc.errors import InputError
from beltcalc.project.code_pages import read_code_page
from beltcalc.project.files import encoding_of
from beltcalc.project.values.tree import TAB

Data: TypeAlias = "str | Mapping[str, Data] | Sequence[Data]"

_PLAIN = re.compile(r"(?:[^\W_]|[-+.(](?=\w))(?:[^\W_]|[-+_ .,/%°^*·()'’²³]|:(?=\d))*")
_LINE = re.compile(r"([^\r\n]*)(\r+\n|\r|\n|$)")


def spelt(data: Data, encoding: str, in_brackets: bool = False) -> str:
    """On one line. What a code page might not hold, or might be taken to hold otherwise, is written by its number."""
    if isinstance(data, Mapping):
        return "{" + ", ".join(f"{key}: {spelt(each, encoding, True)}" for key, each in data.items()) + "}"
    if not isinstance(data, str):
        return "[" + ", ".join(spelt(each, encoding, True) for each in data) + "]"

    is_read_back = encoding.startswith("utf") or _survives(data, encoding)

    def is_safe(character: str) -> bool:
        return character.isprintable() and (is_read_back or character.isascii())

    ends_early = in_brackets and ("," in data or ":" in data)
    is_plain = _PLAIN.fullmatch(data) and data == data.strip() and data.lower() != "null" and not ends_early
    if is_plain and all(map(is_safe, data)):
        return data
    return "".join(
        each if is_safe(each) else f"\\u{ord(each):04x}" if each <= "\uffff" else f"\\U{ord(each):08x}"
        for each in json.dumps(data, ensure_ascii=False)
    )


def _survives(text: str, code_page: str) -> bool:
    """Windows-1252 is only the reader's guess, which some words would put in doubt."""
    try:
        content = text.encode(code_page)
        return code_page != "cp1252" or read_code_page(content, "") == (text, None)
    except (UnicodeError, InputError):
        return False


def written(content: bytes, before: str, after: str) -> bytes:
    """`content` was parsed as `before`, and is to be parsed as `after`. A line that is the same keeps its bytes."""
    encoding = encoding_of(content)
    mark = b"\xef\xbb\xbf" if not encoding.startswith("utf") and content.startswith(b"\xef\xbb\xbf") else b""
    parts = re.fullmatch("(\ufeff*)(.*?)(\x1a?)", content[len(mark) :].decode(encoding), re.DOTALL)
    assert parts is not None
    old, new = before.split("\n"), after.split("\n")
    typed = _LINE.findall(parts[2])[: len(old)]
    usual = next((end for _line, end in typed if end), "\n")
    uses_tabs = any(re.match(r"\t+[^#\s]", line) for line, _end in typed)
    lines: list[tuple[str, str]] = []
    for change, start, end, first, last in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if change == "equal":
            lines += typed[start:end]
        else:
            lines += [(_tabbed(line) if uses_tabs else line, usual) for line in new[first:last]]
    text = "".join(line + (end or usual) for line, end in lines[:-1]) + lines[-1][0]
    return mark + (parts[1] + text + parts[3]).encode(encoding)


def _tabbed(line: str) -> str:
    return re.sub(rf"^(?: {{{TAB}}})+", lambda spaces: "\t" * (len(spaces[0]) // TAB), line)
