"""Spares WeasyPrint 70 work that it would do many times over. The pages come out the same, byte for byte."""

import re
from collections.abc import Callable
from typing import Any

from tinyhtml5 import inputstream
from weasyprint.layout import percent
from weasyprint.pdf import fonts
from weasyprint.text.ffi import ffi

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


def _resolve_one(box: Any, name: str, whole: Any) -> None:
    """Nearly every length is in pixels or `auto` already, and each box has a dozen."""
    length = box.style[name]
    if length == "auto":
        setattr(box, name, 0 if name in ("min_width", "min_height") else length)
    elif getattr(length, "unit", None) == "px":
        setattr(box, name, length.value)
    else:
        _weasyprint_resolve(box, name, whole)


_weasyprint_resolve = percent.resolve_one_percentage


def prepare() -> None:
    percent.resolve_one_percentage = _resolve_one
    inputstream.characters_until_regex = _Patterns()
    fonts.ffi = _Unsized()
    for each in _TYPES:
        ffi.typeof(each)


def remembering(split: Callable[..., Any]) -> Callable[..., Any]:
    """Columns, inline blocks and page breaks have each line set two or three times."""

    def remembered(text: str, style: Any, context: Any, *rest: Any, **more: Any) -> Any:
        lines = vars(context).setdefault("lines_set", {})
        if (key := (text, id(style), *rest, *more.items())) not in lines:
            lines[key] = split(text, style, context, *rest, **more), style  # which keeps its id its own
        return lines[key][0]

    return remembered
