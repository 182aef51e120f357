"""WeasyPrint itself is the second model: without the shortcuts, it must write the same bytes."""

import inspect
import random
import re
from importlib.resources import files

import pytest
import weasyprint

from beltcalc import design
from beltcalc.dossier.figures.pictures import data_uri
from beltcalc.dossier.fonts import MONO, fonts
from beltcalc.dossier.pdf import layout
from beltcalc.dossier.pdf.shortcuts import cascade, lines, replacing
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
    "justified alike": f'<p style="text-align:justify">{WORDS * 3}' * 2
    + f'<p style="text-align:justify;width:96%">{WORDS * 3}',
    "cut short": in_widths(ELLIPSIS) + in_widths("line-clamp:1") + in_widths("line-clamp:2", "a b<br>a b<br>a b"),
    "clamped": '<style>p{line-clamp:1}</style><p>a b<i style="display:inline-block;width:100%">c</i><p>a b',
    "first line": "<style>p::first-line{font-size:2em}p::first-letter{color:red}</style>" + in_widths(""),
    "filled columns": f'<div style="columns:2;column-fill:auto">{LINES}</div><p>after',
    "balanced columns": f'<div style="columns:3">{LINES}</div><p>after',
    "spanned columns": f'<div style="columns:2;column-fill:auto"><p>a<p>b<h2 style="column-span:all">c</h2>{LINES}',
    "noted columns": f'<div style="columns:2;column-fill:auto">{LINES}<p>a{NOTE}</p>{LINES}</div>',
    "sizes of a parent": "<style>p{width:inherit;block-size:inherit;background:red}b{display:block;padding:inherit}"
    "i{display:block;height:var(--no,inherit);background:blue}</style>"
    + "".join(f'<div style="width:{n}cm;height:{n}cm"><p>a</p><i>c</i></div>' for n in (2, 4))
    + "".join(f'<div id="n{n}" style="padding-top:{n}mm"><b>b</b></div>' for n in (2, 9)),
    "own type": '<p id="a">a <i>b</i><p id="b" style="color:red">a <i>b</i><p lang="fr" style="--a:1">a <i>b</i>',
    "weights": "<style>#a{color:red}p{color:blue!important}@layer x{i{color:red}}</style>"
    '<b id="a" style="color:green">a</b><p style="color:green">b<p style="color:green!important">c <i>d</i>',
    "attributes": '<a>a</a><a href="#a" id="a">a</a><p hidden>b<p>b<ul dir="rtl"><li><ul><li>c</ul></ul><ul><li>c</ul>',
    "choices": "<select><option>a<option>b<option>c</select><textarea></textarea><textarea>a</textarea>",
    "drawing": '<svg width="90" height="40"><text y="12">a b</text><g><text y="30" dx="1 4">a b</text></g></svg>',
    "places in a drawing": "<style>a::after{content:target-counter(attr(href),page) counter(f)}body{counter-reset:f}"
    'g{counter-increment:f}</style><svg width="9" height="9"><g id="t"/></svg><a href="#t">a</a>',
    "first lines alike": "<style>p,b{line-height:1.5em}p::first-line{font-size:30px}</style>"
    + "".join(f'<div id="{each}"><p><b>a</b></p></div>' for each in "ab"),
    "calculated type": "".join(
        f'<p style="width:100px;hyphens:auto;hyphenate-limit-zone:calc({each}% + 1px)">{WORDS}' for each in (1, 90)
    ),
    "painted": "".join(
        f'<p style="{each}">a <i style="{each}">b</i></p>'
        for each in (
            "outline:2px solid",
            "border-radius:4px;overflow:hidden",
            "box-shadow:2px 2px red",
            "border-left:1px solid",
            "background:linear-gradient(red,blue)",
            "background:currentcolor",
            "columns:2;column-rule:1px solid",
            "border-image:linear-gradient(red,blue) 1/3px",
            "background:red;visibility:hidden",
        )
    ),
    "scripts": '<p dir="rtl" style="font-family:Amiri">سَيْرٌ نَاقِل a</p>' * 2
    + "<p>H\u0323\u0302\u0301 α\u200b→ \u4e2d\xad</p>" * 2,
    "raised marks": "<p>سَيْرٌ نَاقِل</p>" * 2,
    "one line cut short": "".join(f'<p style="width:2cm;white-space:nowrap;{each}">{WORDS}' for each in (ELLIPSIS, "")),
    "nested columns": f'<div style="columns:2;column-fill:auto"><div style="columns:2"><p>a<p>b<p>c</div>{LINES}</div>',
}


def with_and_without(monkeypatch, write):
    quick = write()
    for owner, name, original in replacing.replaced:
        monkeypatch.setattr(owner, name, original)
    return quick, write()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_the_same(name, monkeypatch):
    faces = font_faces(layout.font_address, PAGES[name])
    html = f'<html lang="en"><style>{faces}html{{font-family:"Source Serif Pro"}}</style>{PAGES[name]}'
    quick, plain = with_and_without(monkeypatch, lambda: layout.lay_out(html))
    assert quick == plain


RULES = (
    "font-size:.8em", "font-weight:bold", "font-style:italic", "letter-spacing:1px", "word-spacing:3px", "color:red",
    "font-variant-numeric:oldstyle-nums", "font-kerning:none", "font-variant-caps:small-caps", "white-space:pre-wrap",
    "white-space:nowrap", "hyphens:auto", "overflow-wrap:anywhere", "word-break:break-all", "text-align:justify",
    "text-decoration:underline", "direction:rtl", "width:5cm", "width:inherit", "height:2cm", "padding-top:4mm",
    "padding:inherit", "margin:3%", "float:left;width:3cm", "display:inline-block", "position:relative;top:2px",
    "background:#eee", "border:1px solid", "text-indent:1em", "line-height:2",
)  # fmt: skip


@pytest.mark.parametrize("seed", range(6))
def test_a_page_of_random_rules_is_the_same(seed, monkeypatch):
    chance = random.Random(seed)

    def element(depth):
        tag, number = chance.choice(("div", "span")), chance.randrange(10**6)
        own = chance.choice(("", "", f'id="n{number}"', f'style="{chance.choice(RULES)}"', 'style="width:9cm"'))
        children = "".join(element(depth - 1) for _child in range(3 * bool(depth)))
        return f'<{tag} class="c{number % 9}" {own}>{WORDS[: chance.choice((9, 17, 80))]}{children}</{tag}>'

    rules = "".join(f".c{each}{{{chance.choice(RULES)}}}" for each in range(8))
    faces = font_faces(layout.font_address, "")
    html = f'<html lang="en"><style>{faces}html{{font-family:"Source Serif Pro"}}{rules}</style>{element(4)}'
    quick, plain = with_and_without(monkeypatch, lambda: layout.lay_out(html))
    assert quick == plain


def test_a_font_that_earlier_pages_added_does_not_stay():
    mono = next(font for font in fonts() if font.family == MONO)
    face = f'@font-face{{font-family:Own;src:url("{data_uri(mono.path.read_bytes(), "font/ttf")}")}}'
    text = '<style>{}</style><text y="20" font-family="Own">a b</text>'
    drawings = [f'<svg xmlns="http://www.w3.org/2000/svg">{text.format(each)}</svg>' for each in ("", face, "")]
    bodies = [f"<style>{each}</style><p style='font-family:Own'>a b" for each in (face, f"/*{face}*/", face)]
    bodies += [f'<img width="90" height="40" src="{data_uri(each.encode(), "image/svg+xml")}">' for each in drawings]
    bodies += [f"<p style='font-family:Own'>a<br>b</p>{each}" for each in bodies[-3:]]
    pages = [f"<style>{font_faces(layout.font_address, '')}</style>{body}" for body in bodies]
    with layout.keeping_fonts():
        kept = [layout.lay_out(page) for page in pages]
    assert kept == [layout.lay_out(page) for page in pages]


def test_lines_are_shared_by_every_property_that_weasyprint_reads_for_them():
    source = inspect.getsource(weasyprint.text.line_break) + inspect.getsource(weasyprint.text.fonts)
    read = set(re.findall(r"style\['(\w+)'\]", source))
    assert read - {"line_height"} == set(lines.TYPE)  # that one is for the strut alone


def test_the_browsers_rules_read_only_what_their_matches_are_kept_by():
    sheet = (files("weasyprint") / "css/html5_ua.css").read_text("utf-8")
    rules = re.sub(r"/\*.*?\*/|\{[^{}]*\}", "\n", sheet, flags=re.DOTALL)
    assert not re.search(rf"[.#][a-z]|\[({'|'.join(cascade.UNREAD)})\b", rules)
    placed = [
        each for each in re.split(r"[,\n]", rules) if re.search(r"[+~] |(?<!:):(first|last|nth|only|em|has)", each)
    ]
    assert {re.match(r"[a-z]+", re.sub(r"\(.*\)", "", each).split()[-1])[0] for each in placed} == cascade.BY_PLACE


def test_a_thesis_is_the_same(monkeypatch):
    dossier = dossier_of(design(PULL), {}, style="thesis")
    quick, plain = with_and_without(monkeypatch, lambda: write_pdf(dossier, {}, []))
    assert quick == plain
