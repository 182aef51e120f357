"""Writes a line's glyphs into the PDF. In one document, a glyph with the same advance is always written alike."""

import struct
from typing import Any, TypeAlias

from weasyprint.draw import text
from weasyprint.text import line_break
from weasyprint.text.ffi import FROM_UNITS, ffi, pango

from beltcalc.dossier.pdf.shortcuts.replacing import Function, replace

Run: TypeAlias = tuple[str, float, str]  # a font's name in the PDF, its size, and the glyphs with their spacing
_GLYPH = struct.Struct("Iiii4x")  # PangoGlyphInfo: the glyph, its advance, and how far it is shifted and raised
_reactivate = line_break.Layout.reactivate


class _Unusual(Exception):
    """WeasyPrint draws this line. A glyph is unusual until it has, since it then enters it in the font's tables."""


class _Face(dict[tuple[int, ...], str]):
    """How each glyph of a font is written at one size."""

    def __init__(self, font: Any, size: float) -> None:
        if font.bitmap or font.png or font.svg or font.colr or pango.pango_version() < 14802:
            raise _Unusual
        self.font, self.size = font, size

    def __missing__(self, placed: tuple[int, ...]) -> str:
        glyph, advance, shift, rise = placed
        if rise or glyph not in self.font.widths or glyph not in self.font.to_unicode:
            raise _Unusual
        offset = shift / self.size
        kerning = self.font.widths[glyph] + offset - advance * 1000 * FROM_UNITS / self.size
        before, after = f">{-offset}<" if offset else "", f">{int(kerning)}<" if kerning else ""
        self[placed] = written = f"{before}{glyph:04x}{after}"
        return written


def _face_of(font: Any, size: float) -> _Face:
    faces: dict[float, _Face] = vars(font).setdefault("faces", {})
    if size not in faces:
        faces[size] = _Face(font, size)
    return faces[size]


def _runs(stream: Any, line: Any) -> list[Run]:
    if not vars(line).get("shaped"):
        _reactivate(line, line.style)
        pango.pango_layout_set_single_paragraph_mode(line.layout, True)
        line.shaped = line.layout
    line.layout = line.shaped
    run, runs, last = line.get_first_line()[0].runs[0], list[Run](), None
    while run != ffi.NULL:
        font, glyphs, run = run.data.item.analysis.font, run.data.glyphs, run.next
        face = _face_of(*stream.add_font(font))
        placed = _GLYPH.iter_unpack(ffi.buffer(glyphs.glyphs, glyphs.num_glyphs * _GLYPH.size))
        written = "<" + "".join(map(face.__getitem__, placed))
        written = written[:-1] if written[-1] == "<" else written + ">"
        runs.append((face.font.hash, face.size, (runs.pop()[2] if font == last else "") + written))
        last = font
    return runs


def _when_needed(line: Any, style: Any) -> None:
    line.style = style


def _remembered(draw: Function) -> Function:
    def drawn(stream: Any, box: Any, overflow: str, ellipsis: Any, matrix: Any) -> Any:
        if not box.text.strip():
            return []
        line = box.pango_layout
        try:
            if overflow == "ellipsis" or ellipsis != "none" or box.style["font_size"] < 1:
                raise _Unusual
            runs = _runs(stream, line)
        except _Unusual:
            _reactivate(line, line.style)
            return draw(stream, box, overflow, ellipsis, matrix)
        finally:
            line.layout = None
        stream.set_text_matrix(*matrix.values)
        for font, size, written in runs:
            stream.set_font_size(font, size)
            stream.show_text(written)
        return []

    return drawn


def prepare() -> None:
    replace(line_break.Layout, "reactivate", lambda _old: _when_needed)
    replace(text, "draw_first_line", _remembered)
