"""The web page and the Word file, beside the PDF."""

import io
import re
import zipfile
from xml.dom import minidom

import pytest

from beltcalc.dossier.pdf.writer import write_pdf
from beltcalc.dossier.writers.web import write_html
from beltcalc.dossier.writers.word import write_docx
from beltcalc.project.files import read_project
from beltcalc.resources import EXAMPLES
from support.briefs import example
from support.printed import dossier_of, equation_numbers, word_text

pytestmark = pytest.mark.xdist_group("formats")


@pytest.fixture(scope="module")
def dossier():
    return dossier_of(example("salt-plant"), read_project(EXAMPLES / "salt-plant"))


@pytest.fixture(scope="module")
def word(dossier):
    return write_docx(dossier)


def test_each_format_has_the_same_equations(dossier, word):
    xml = zipfile.ZipFile(io.BytesIO(word)).read("word/document.xml").decode()
    tables = re.findall(r'<w:tblStyle w:val="Equation".*?</w:tbl>', xml, re.S)
    in_word = [
        "".join(re.findall(r"<w:t [^>]*>([^<]*)", table)).strip("()") for table in tables if "<m:oMath>" in table
    ]
    in_html = re.findall(r'</math><span class="tag">\(([\d.]+)\)', write_html(dossier).decode())
    assert in_word == in_html == equation_numbers(write_pdf(dossier, {}, [])) and len(in_html) > 100


def test_the_web_page_stands_alone_and_its_symbols_link_to_their_definitions(dossier):
    html = write_html(dossier).decode()
    assert not re.search(r"""(src=["']|url\(["']?)(?!["']?(data:|#))|<script|<link""", html)
    assert '<a href="#sym:belt.width" title="Belt width">' in html and 'id="sym:belt.width"' in html


def test_the_word_file_has_headings_captions_footnotes_and_page_references(word):
    parts = zipfile.ZipFile(io.BytesIO(word))
    for name in parts.namelist():
        if name.endswith((".xml", ".rels")):
            assert minidom.parseString(parts.read(name)).documentElement
    xml = parts.read("word/document.xml").decode()
    assert {"Heading1", "Heading2", "TableCaption", "ImageCaption"} <= set(re.findall(r'pStyle w:val="(\w+)"', xml))
    assert set() < set(re.findall(r"REF (\w+)", xml)) <= set(re.findall(r'bookmarkStart [^>]*name="(\w+)"', xml))
    assert "footnoteReference" in xml and not re.search("[\ue000-\uf8ff]", word_text(word))
