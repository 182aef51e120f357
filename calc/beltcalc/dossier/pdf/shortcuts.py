"""Spares WeasyPrint 70 work that it would do many times over. The pages come out the same, byte for byte.

Each shortcut takes the usual case, and leaves every other to the function that it stands in for.
"""

import re
import sys
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, TypeAlias

from tinyhtml5 import inputstream
from weasyprint import css
from weasyprint.css.computed_values import PHYSICAL_FUNCTIONS
from weasyprint.css.properties import INHERITED, INITIAL_NOT_COMPUTED, INITIAL_VALUES
from weasyprint.formatting_structure.boxes import Box, PageBox
from weasyprint.layout import block, inline, percent
from weasyprint.pdf import fonts
from weasyprint.text import line_break
from weasyprint.text.ffi import ffi

Function: TypeAlias = Callable[..., Any]
replaced: list[tuple[Any, str, Any]] = []  # each owner and name, with what it was

# cffi runs a C parser for each type that it first meets, and every forked process would meet them anew.
_TYPES = (
    "FcChar8 **", "PangoFcFontMap *", "PangoLogAttr[]", "PangoRectangle *", "char[4]", "char[]", "hb_codepoint_t[]",
    "hb_tag_t[100]", "unsigned int *",
)  # fmt: skip
_RARE = frozenset(("marker", "footnote-call", "footnote-marker", "note-call", "note-marker", "note-callback"))
_CLEARANCE = 4  # px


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


class _Styles(css.StyleFor):  # type: ignore[misc]
    """Every element has styles for a list's marker and a note's call. They are worked out only when asked for."""

    def __init__(self, *arguments: Any) -> None:
        self._waiting: dict[tuple[Any, str], tuple[Any, dict[str, Any]]] = {}
        super().__init__(*arguments)

    def set_computed_styles(self, element: Any, *rest: Any, **more: Any) -> None:
        if (kind := more.get("pseudo_type")) in _RARE:
            self._waiting[element, kind] = self._cascaded_styles[element, kind], more
        else:
            super().set_computed_styles(element, *rest, **more)

    def __call__(self, element: Any, pseudo_type: str | None = None) -> Any:
        if pseudo_type in _RARE and (element, pseudo_type) in self._waiting:
            self._cascaded_styles[element, pseudo_type], more = self._waiting.pop((element, pseudo_type))
            super().set_computed_styles(element, **more)
        return super().__call__(element, pseudo_type)


def _unset_properties(compute: Function) -> Function:
    """Most properties of a style are set by no rule, and so are the parent's or the initial ones."""
    setters = {
        name: {name, *(logical(block="ttb", inline=way) for way in ("ltr", "rtl") if logical)}
        for name in INITIAL_VALUES.keys() - INITIAL_NOT_COMPUTED - {"page", "position", "float"}
        for logical in [PHYSICAL_FUNCTIONS.get(name)]
        if not name.startswith("text_decoration_")
    }

    def value_of(style: Any, name: str) -> Any:
        if name not in setters or style.is_root_element or not style.cascaded.keys().isdisjoint(setters[name]):
            return compute(style, name)
        value = style[name] = style.parent_style[name] if name in INHERITED else INITIAL_VALUES[name]
        return value

    return value_of


def _lengths(resolve: Function) -> Function:
    """A box's margins and sizes follow from its style and its container's size, and thousands of boxes share both."""

    def resolved(box: Any, containing_block: Any) -> None:
        style = box.style
        if not isinstance(box, Box) or isinstance(box, PageBox) or style["border_collapse"] == "collapse":
            resolve(box, containing_block)
            return
        size = (
            (containing_block.width, containing_block.height)
            if isinstance(containing_block, Box)
            else tuple(containing_block)
        )
        known = vars(style).setdefault("lengths", {})
        if size not in known:
            resolve(blank := SimpleNamespace(style=style), size)
            known[size] = vars(blank)
        vars(box).update(known[size])

    return resolved


def _once_a_style(find: Function) -> Function:
    def found(style: Any) -> Any:
        if find.__name__ not in (known := vars(style)):
            known[find.__name__] = find(style)
        return known[find.__name__]

    return found


def _flow(is_in_flow: Function) -> Function:
    return lambda box: (box.style["float"] == "none" and box.style["position"] == "static") or is_in_flow(box)


def _lines(split: Function) -> Function:
    """Columns and page breaks have a line set several times. And a text that fits well is the same in any such room."""

    def remembered(text: str, style: Any, context: Any, room: float | None, *rest: Any, **more: Any) -> Any:
        if style["block_ellipsis"] != "none":  # which is drawn into the line
            return split(text, style, context, room, *rest, **more)
        lines = vars(style).setdefault("lines", {}).setdefault((text, *rest, *more.items()), {})
        if room is not None and (whole := lines.get("whole")) and whole[3] + _CLEARANCE <= room:
            return whole
        if room not in lines:
            _layout, _length, resume, width, *_rest = lines[room] = split(text, style, context, room, *rest, **more)
            if room is not None and resume is None and width + _CLEARANCE <= room:
                lines["whole"] = lines[room]
        return lines[room]

    return remembered


def _set_up_once(reactivate: Function) -> Function:
    """Boxes with the same line share its layout, which is made again to be drawn."""

    def reactivated(line: Any, style: Any) -> None:
        if (drawn := vars(line).get("drawn")) and drawn[2] is style:
            line.layout, line.language, line.style = drawn
        else:
            reactivate(line, style)
            line.drawn = line.layout, line.language, style

    return reactivated


def _columns(lay_out: Function) -> Function:
    """Columns are laid out on trial first. That decides nothing if they are neither balanced nor hold footnotes."""

    def laid_out(context: Any, box: Any, *rest: Any) -> Any:
        notes = context.footnotes or context.current_page_footnotes or context.reported_footnotes
        spans = (child.style["column_span"] == "all" for child in box.children)
        outer = vars(context).get("skips_trials")
        context.skips_trials = box.style["column_fill"] == "auto" and not notes and not any(spans)
        result = lay_out(context, box, *rest)
        context.skips_trials = outer
        return result

    return laid_out


def _trials(lay_out: Function) -> Function:
    """A column on trial is given margins to collapse with, and a real one is not. An empty answer ends the trials."""

    def laid_out(context: Any, box: Any, *rest: Any, **more: Any) -> Any:
        if box.is_column and context.skips_trials and rest[6] is not None:
            return (None,) * 6
        return lay_out(context, box, *rest, **more)

    return laid_out


def _replace(owner: Any, name: str, make: Callable[[Any], Any]) -> None:
    replaced.append((owner, name, old := getattr(owner, name)))
    setattr(owner, name, make(old))


def _replace_everywhere(function: Function, make: Callable[[Function], Function]) -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("weasyprint.") and vars(module).get(function.__name__) is function:
            _replace(module, function.__name__, make)


def prepare() -> None:
    _replace(inputstream, "characters_until_regex", lambda _old: _Patterns())
    _replace(fonts, "ffi", lambda _old: _Unsized())
    _replace(css, "StyleFor", lambda _old: _Styles)
    _replace(css.ComputedStyle, "__missing__", _unset_properties)
    _replace(Box, "is_in_normal_flow", _flow)
    _replace(inline, "split_first_line", _lines)
    _replace_everywhere(percent.resolve_percentages, _lengths)
    _replace_everywhere(line_break.strut, _once_a_style)
    _replace(line_break, "get_font_description", _once_a_style)
    _replace(line_break.Layout, "reactivate", _set_up_once)
    _replace(block, "columns_layout", _columns)
    _replace(block, "block_box_layout", _trials)
    for each in _TYPES:
        ffi.typeof(each)
