"""A text is broken into lines once, for all the styles that set it alike, and for as long as its fonts are kept."""

import re
from functools import lru_cache
from operator import itemgetter
from typing import Any

from weasyprint.layout import inline
from weasyprint.text import line_break
from weasyprint.text.ffi import ffi, gobject, pango

from beltcalc.dossier.pdf.shortcuts.replacing import Function, once_a_style, replace, replace_everywhere

_CLEARANCE = 4  # px
MOST_TEXTS = 12_000  # a dossier of 40 pages has about 4,500
_ENDS = re.compile("[\n\r\u2028\u2029]")  # of a line or a paragraph
# All that WeasyPrint reads of a style to set a line.
TYPE = (
    "direction", "font_family", "font_feature_settings", "font_kerning", "font_language_override", "font_size",
    "font_stretch", "font_style", "font_variant_alternates", "font_variant_caps", "font_variant_east_asian",
    "font_variant_ligatures", "font_variant_numeric", "font_variant_position", "font_variation_settings", "font_weight",
    "hyphenate_character", "hyphenate_limit_chars", "hyphenate_limit_zone", "hyphens", "lang", "letter_spacing",
    "overflow_wrap", "tab_size", "text_decoration_line", "white_space", "word_break", "word_spacing",
)  # fmt: skip
_read = itemgetter(*TYPE)


@once_a_style
def _type_of(style: Any) -> object:
    """A value such as `calc()` does not spell itself out, and so is like no other."""
    return spelt if "<" not in (spelt := repr(_read(style))) else object()


def forget(configuration: Any) -> None:
    """A font has been added, in which any line may now be set."""
    for name in ("lines", "blank_lines"):
        vars(configuration).pop(name, None)
    configuration.strut_layouts.clear()  # WeasyPrint's own heights of a line


def _known(style: Any, *asked: Any) -> dict[Any, Any]:
    known: dict[Any, dict[Any, Any]] = vars(style.font_config).setdefault("lines", {})
    if len(known) > MOST_TEXTS:
        known.clear()
    return known.setdefault((_type_of(style), *asked), {})


def _lines(split: Function) -> Function:
    """Columns and page breaks have a line set several times. And a text that fits well is the same in any such room."""

    def remembered(text: str, style: Any, context: Any, room: float | None, *rest: Any, **more: Any) -> Any:
        if style["block_ellipsis"] != "none":  # which is drawn into the line
            return split(text, style, context, room, *rest, **more)
        lines = _known(style, split, text, *rest, *more.items())
        if room is not None and (whole := lines.get("whole")) and whole[3] + _CLEARANCE <= room:
            return whole
        if room not in lines:
            line, _length, resume, width, *_rest = lines[room] = split(text, style, context, room, *rest, **more)
            if room is not None and resume is None and width + _CLEARANCE <= room:
                lines["whole"] = lines[room]
                line.shaped = line.layout if not _ENDS.search(text) and not line.justification_spacing else None
            line.layout = None
        return lines[room]

    return remembered


def _justified(create: Function) -> Function:
    """A line with wider spaces is set once more, to be drawn."""

    def remembered(text: str, style: Any, context: Any, **more: Any) -> Any:
        lines = _known(style, create, text)
        if (spacing := tuple(more.items())) not in lines:
            lines[spacing] = create(text, style, context, **more)
        return lines[spacing]

    return remembered


def _copied(set_up: Function) -> Function:
    """Pango's layout for a line is a copy of an empty one in the same type."""

    def from_blank(line: Any, style: Any) -> None:
        blanks = vars(style.font_config).setdefault("blank_lines", {})
        if (blank := blanks.get(_type_of(style))) is None:
            set_up(blank := line_break.Layout.__new__(line_break.Layout), style)
            del blank.style
            blanks[_type_of(style)] = blank
        vars(line).update(vars(blank))
        line.style, line.layout = style, ffi.gc(pango.pango_layout_copy(blank.layout), gobject.g_object_unref)

    return from_blank


def _put_aside(line: Any) -> None:
    """Pango's layout is left for `_lines`, which keeps a whole line's to be drawn from."""
    line.style = None


def prepare() -> None:
    ffi.cdef("PangoLayout * pango_layout_copy(PangoLayout *src);")
    replace(inline, "split_first_line", _lines)
    replace(inline, "create_layout", _justified)
    replace_everywhere(line_break.split_first_line, _lines)
    replace_everywhere(line_break.strut, once_a_style)
    replace_everywhere(line_break.can_break_text, lambda can_break: lru_cache(4096)(can_break))
    replace(line_break.Layout, "setup", _copied)
    replace(line_break.Layout, "deactivate", lambda _old: _put_aside)
