"""WeasyPrint itself is the second model: without the shortcuts, it must write the same bytes."""

import pytest

from beltcalc import design
from beltcalc.dossier.pdf import layout, shortcuts
from beltcalc.dossier.pdf.writer import write_pdf
from beltcalc.dossier.styles import font_faces
from support.briefs import PULL
from support.printed import dossier_of

WORDS = "The belt carries its load over the idlers, and the counterweight keeps it taut. "
LINES = "".join(f"<p>{WORDS[: 9 * (each % 9)]}{each}</p>" for each in range(90))
ELLIPSIS = "overflow:hidden;white-space:nowrap;text-overflow:ellipsis"
NOTE = '<span style="float:footnote">A note at the foot</span>'


def in_widths(style, content=WORDS):
    return "".join(f'<div style="width:{width}px"><p style="{style}">{content}</p></div>' for width in (600, 90, 300))


# What a project's own templates may hold, and each shortcut must leave to WeasyPrint or get right.
PAGES = {
    "markers": f"<style>::marker{{color:red}}</style><ol><li>a<ul><li>b</ul></ol><p style='display:list-item'>c{NOTE}",
    "logical": '<p style="margin-inline-start:9mm">a<p dir="rtl" style="padding-inline-end:9mm;inline-size:5cm">b',
    "inherited": '<div style="text-decoration:underline;text-indent:calc(5% + 2px);color:red"><p>a <i>b</i></div>',
    "per cent": in_widths("margin:5%;padding:2%;width:70%;box-sizing:border-box;border:2px solid;min-height:9%"),
    "collapsed": '<table style="border-collapse:collapse;border:5px solid"><tr><td style="border:1px solid">a<td>b',
    "flex": f'<div style="display:flex;height:3cm"><p>{WORDS}<p style="flex:2;border:1px solid">{WORDS}</div>',
    "grid": f'<div style="display:grid;grid-template-columns:1fr 2fr"><p>{WORDS}<p style="background:red">b</div>',
    "out of flow": f'<p style="float:right;width:3cm">a<p style="position:absolute;top:2cm">b<p>{WORDS * 5}',
    "less room": "".join(f'<p><b style="margin-left:{width}px"></b>the belt</p>' for width in (0, *range(575, 625))),
    "page": "<style>@page{margin:10%;@top-left{content:'a';margin:5%}}</style><p>b",
    "justified": in_widths("text-align:justify;hyphens:auto", WORDS * 3),
    "cut short": in_widths(ELLIPSIS) + in_widths("line-clamp:1") + in_widths("line-clamp:2", "a b<br>a b<br>a b"),
    "clamped": '<style>p{line-clamp:1}</style><p>a b<i style="display:inline-block;width:100%">c</i><p>a b',
    "first line": "<style>p::first-line{font-size:2em}p::first-letter{color:red}</style>" + in_widths(""),
    "filled columns": f'<div style="columns:2;column-fill:auto">{LINES}</div><p>after',
    "balanced columns": f'<div style="columns:3">{LINES}</div><p>after',
    "spanned columns": f'<div style="columns:2;column-fill:auto"><p>a<p>b<h2 style="column-span:all">c</h2>{LINES}',
    "noted columns": f'<div style="columns:2;column-fill:auto">{LINES}<p>a{NOTE}</p>{LINES}</div>',
    "nested columns": f'<div style="columns:2;column-fill:auto"><div style="columns:2"><p>a<p>b<p>c</div>{LINES}</div>',
}


def with_and_without(monkeypatch, write):
    quick = write()
    for owner, name, original in shortcuts.replaced:
        monkeypatch.setattr(owner, name, original)
    return quick, write()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_the_same(name, monkeypatch):
    faces = font_faces(layout.font_address, "")
    html = f'<html lang="en"><style>{faces}html{{font-family:"Source Serif Pro"}}</style>{PAGES[name]}'
    quick, plain = with_and_without(monkeypatch, lambda: layout.lay_out(html))
    assert quick == plain


def test_a_thesis_is_the_same(monkeypatch):
    dossier = dossier_of(design(PULL), {}, style="thesis")
    quick, plain = with_and_without(monkeypatch, lambda: write_pdf(dossier, {}, []))
    assert quick == plain
