"""Spares WeasyPrint 70 work that it would do many times over. The pages come out the same, byte for byte.

Each shortcut takes the usual case, and leaves every other to the function that it stands in for.
"""

import re
from typing import Any

from tinyhtml5 import inputstream
from weasyprint.pdf import fonts
from weasyprint.text.ffi import ffi

from beltcalc.dossier.pdf.shortcuts import boxes, cascade, glyphs, lines
from beltcalc.dossier.pdf.shortcuts.replacing import replace

# cffi runs a C parser for each type that it first meets, and every forked process would meet them anew.
_TYPES = (
    "FcChar8 **", "PangoFcFontMap *", "PangoLogAttr[]", "PangoRectangle *", "char[4]", "char[]", "hb_codepoint_t[]",
    "hb_tag_t[100]", "unsigned int *",
)  # fmt: skip


class _Unsized:
    """The subsetter names a new type for each length of its lists of glyphs."""

    def __getattr__(self, name: str) -> Any:
        return getattr(ffi, name)

    def new(self, kind: str, *content: Any) -> Any:
        return ffi.new(re.sub(r"(?<=^hb_codepoint_t\[)\d+", "", kind), *content)


class _Patterns(dict[Any, Any]):
    """The HTML parser files each pattern that it builds under a wrong key, and so never finds one again."""

    def __missing__(self, key: tuple[Any, bool]) -> re.Pattern[str]:
        characters, opposite = key
        self[key] = pattern = re.compile(f"[{'' if opposite else '^'}{re.escape(''.join(characters))}]+")
        return pattern


def prepare() -> None:
    replace(inputstream, "characters_until_regex", lambda _old: _Patterns())
    replace(fonts, "ffi", lambda _old: _Unsized())
    for part in (cascade, boxes, lines, glyphs):
        part.prepare()
    for each in _TYPES:
        ffi.typeof(each)
