"""Notebooks that know nothing of beltcalc, and the cells that stand beside a sheet."""

import base64
import io
import json
import re
import zipfile

import nbformat
import pytest
from PIL import Image

from beltcalc.project.files import read_project
from support.notebooks import (
    BIBLIOGRAPHY,
    HOIST,
    body_of,
    code,
    folder_with,
    in_order,
    markdown,
    notebook,
    words_of,
)  # fmt: skip
from support.printed import pages_of
from support.shortcuts import run_here


def png():
    Image.new("RGB", (40, 20), "red").save(content := io.BytesIO(), "PNG")
    return content.getvalue()


@pytest.fixture
def build(cli, tmp_path):
    def built(*cells, files=None, options=()):
        folder_with(tmp_path, {"notebook.ipynb": notebook(*cells)} | (files or {}))
        status, printed = cli("build", tmp_path, "--trust", "--format", "html", *options)
        assert status == 0, printed
        return body_of(tmp_path), [line for line in printed.splitlines() if line.startswith("warning")]

    return built


@pytest.fixture(scope="module")
def hoist(tmp_path_factory):
    folder = folder_with(
        tmp_path_factory.mktemp("hoist"), {"hoist.ipynb": notebook(*HOIST), "references.bib": BIBLIOGRAPHY}
    )
    run_here("build", folder / "hoist.ipynb", "--trust", "--format", "pdf,html,docx,xlsx")
    return folder


def test_handcalcs_pint_sympy_pandas_and_matplotlib_print_in_order(hoist):
    pages = pages_of((hoist / "build/dossier.pdf").read_bytes())
    text = " ".join(" ".join(pages).split())
    assert "Hoist for the maintenance bay" in pages[0]
    in_order(text, "The hoist lifts", "[1, ch. 4]", "Its force is in (2.3), and Table 2.1", "Table 2.1 Ropes in stock")
    in_order(text, "steel <IWRC>", "as Figure 3.1 shows", "3.1 Bending moment", "Figure 3.1 Bending moment under")
    in_order(text, "Maximum moment: 26.5 kN m", "Table 3.1", "Notes on lifting gear")
    # 1800 kg × 9.81 m/s² / (2 × 0.97), and that at 0.12 m/s.
    in_order(words_of(body_of(hoist)), "9102.062", "(2.3)", "1.09", "kilowatt", "(2.8)", "(3.1)")
    assert not re.search(r"passes|Summary|Conclusion|Symbols|first try|second try|myself|Text\(|dataframe|import", text)
    assert json.loads((hoist / "build/.beltcalc.json").read_bytes())["warnings"] == []


def test_word_gets_its_equations_tables_and_figure(hoist):
    with zipfile.ZipFile(hoist / "build/dossier.docx") as word:
        document = word.read("word/document.xml").decode()
    assert document.count("<m:oMath>") >= 9 and "steel &lt;IWRC&gt;" in document and document.count("<pic:pic") == 1


def test_it_runs_only_when_trusted(cli, hoist):
    status, printed = cli("build", hoist / "hoist.ipynb")
    assert status == 2 and "hoist.ipynb" in printed and "--trust" in printed


def test_html_in_an_output_is_never_passed_on(build, tmp_path):
    html, warnings = build(
        code("""
from IPython.display import HTML, SVG, Latex, Markdown, display
display(HTML('<p onclick="go()" style="position:fixed">Kept <a href="javascript:go()">words</a><script>go()</script>'))
display(HTML('<table onmouseover="go()"><tr><td><img src="x" onerror="go()">Cell &lt;b&gt;</td></tr></table>'))
display(Markdown('<script>go()</script> {{ 7 * 7 }} **bold**'))
display(Latex(r'$\\text{<script>go()</script>}$'))
display(SVG('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>go()</script></svg>'))
print('<b onclick="go()">\\ue006\\U000f0000\\x1b[31m{{ 7 * 7 }}')
""")
    )
    assert not re.search(r"<script|<svg|<[^<>]*(\bon\w+=|javascript:|position:fixed)", html)
    in_order(words_of(html), "Kept words", "Cell <b>", "{{ 7 * 7 }} bold", '<b onclick="go()">{{ 7 * 7 }}')
    assert any("cell 1: the <script>" in each for each in warnings)
    assert not re.search(r"<script|<[^<>]*\bon\w+=", (tmp_path / "build/calculation.html").read_text("utf-8"))


def test_what_cannot_be_printed_gets_a_warning_that_names_its_cell(build):
    cells = {
        "javascript": code("from IPython.display import *\nJavascript('go()')"),
        "text/html": code("HTML('<iframe src=\"page.html\"></iframe>')"),
        "plotly": code("display({'application/vnd.plotly.v1+json': {}, 'text/plain': 'Figure'}, raw=True)"),
        "object": code("object()"),
        "Overflow": code("import warnings\nwarnings.warn('Overflow')"),
        "cut its table short": code("import pandas\npandas.DataFrame({'a': range(100)})"),
        "600 lines": code("print('line\\n' * 600)"),
        "nosuch": code("Latex(r'$\\nosuch{x}$')"),
        "cannot be read": code("display({'image/png': 'AAAA'}, raw=True)"),
        "fig-none": code("#| label: fig-none\nx = 1"),
        "nobody": markdown("As [@nobody] has it."),
        "fig:lost": markdown("See @fig-lost."),
        "gone.png": markdown("![A picture](gone.png)"),
        "not fetched": markdown("![A badge](https://example.org/badge.png)"),
        "undefined": markdown("It is {{ unknown }} long."),
        "raw cell": {"cell_type": "raw", "metadata": {}, "source": "Raw words"},
    }
    html, warnings = build(*cells.values())
    for number, word in enumerate(cells, 1):
        assert any(re.search(rf"cell {number}\b.*{word}", each) for each in warnings), word
    in_order(words_of(html), "As [@nobody] has it.", "See @fig-lost.", "[picture not printed]", "{{ unknown }} long")
    assert not any("ipykernel" in each for each in warnings)


def test_cells_are_hidden_and_shown_as_their_tags_and_options_say(build):
    html, warnings = build(
        *(code(f"print('{tag}')", tag) for tag in ("remove-cell", "hide-cell", "remove_output", "hide-output")),
        code("print('no input')", "remove-input"),
        code("#| output: false\nprint('silent')"),
        code("#| eval: false\n1 / 0"),
        code("#| echo: true\nprint(6 * 7)"),
        code("1 / 0", "raises-exception"),
        code("#| output: asis\nprint('*as is*')"),
    )
    assert words_of(html).endswith("Calculation no input print(6 * 7) 42 ZeroDivisionError: division by zero as is")
    assert not warnings


def test_its_pictures_data_and_modules_are_found_and_kept_in_a_revision(build, cli, tmp_path, no_pages):
    attached = {"a b.png": {"image/png": base64.b64encode(png()).decode()}}
    html, warnings = build(
        markdown(
            '![Pasted](attachment:a%20b.png)\n\n<center><img src="images/site.png" width="200"></center>',
            attachments=attached,
        ),
        code("import helpers\nprint(helpers.double(int(open('data/load.txt').read())))"),
        files={"images/site.png": png(), "data/load.txt": "21", "helpers.py": "def double(x):\n    return 2 * x"},
    )
    assert html.count("data:image/png") == 2 and "42" in words_of(html) and not warnings
    assert cli("release", tmp_path, "--trust", "--note", "First")[0] == 0
    assert cli("verify", tmp_path, "--trust")[0] == 0 and (tmp_path / "revisions/A/inputs/images/site.png").exists()


def test_plain_parameters_come_from_the_brief(build, cli, tmp_path):
    cells = (
        code("Span = 2.0\nbays = 1\nname = 'A'", "parameters"),
        code("print(name, Span * bays, type(bays).__name__)"),
    )
    assert "North 10.5 int" in build(*cells, files={"parameters.yaml": "span: 3,5\nbays: 3\nname: North"})[0]
    for setting, said in (("spam=1", "without a section"), ("span=3 m", "leave out 'm'")):
        status, printed = cli("check", tmp_path, "--trust", "--set", setting)
        assert status == 2 and said in printed


def test_beside_a_sheet_text_and_outputs_stand_between_its_steps(build):
    html, warnings = build(
        markdown("# Why a square plate\n\nThe pit is square, and $A = a^2$; see @eq:plate.area."),
        code("""
from beltcalc import Sheet, variable
a, A = variable("plate.side", "a", "Side", "m"), variable("plate.area", "A", "Area", "m^2")
sheet = Sheet()
sheet.chapter("plate", "Plate")
print("Before")
sheet.derive(A, a**2)
print("After")
sheet.note("$A = a^2$ is **exact**, as F*L/4 and w*L**2/8 are.", source="A handbook")
sheet.note("A plain 2*a*b <note>.")
sheet.check("plate.room", "Room", a <= 3 * a)
"""),
        markdown("## Remarks\n\nIt covers {{ plate.area }}."),
        code("sheet.show()\nsheet.save(results_file)"),
        files={"parameters.yaml": "plate: {side: 2 m}"},
    )
    text = words_of(html).partition("Design basis")[2]
    in_order(text, "Chapter 3 Why a square plate", "see (4.1)", "Chapter 4 Plate", "Before", "(4.1)", "After")
    in_order(
        text, "exact, as F*L/4 and w*L**2/8 are [1].", "2*a*b <note>.", "4.1 Remarks It covers 4 m².", "Conclusion"
    )
    assert "<strong>exact</strong>" in html and not re.search("True|Results", text) and not warnings


def test_a_failing_check_on_a_sheet_that_is_not_saved_is_warned_of(build):
    cell = "from beltcalc import *\nx = variable('a.x', 'x', 'X')\none, two = Sheet(), Sheet()\ntwo.assume(x, 2)\n"
    _html, warnings = build(code(cell + "two.check('a.x', 'X', x <= 1)\none.assume(x, 0)\none.save(results_file)"))
    assert "cell 1: a check fails on a Sheet that is not the saved one" in warnings[0]


def test_nothing_of_an_output_is_lost_or_garbled(build):
    html, warnings = build(
        code("import matplotlib.pyplot as plt, numpy, pandas\nfrom IPython.display import Latex, Markdown, Math"),
        code('#| fig-cap: "Shear $\\tau$ over $\\beta$"\nplt.plot([1, 2])\n3.25, 4.75'),
        code('#| include: false\n#| fig-cap: [\nprint("hidden words")'),
        code('Latex("Used to 85% which is sound")'),
        code('pandas.DataFrame({"cost ($/m) and ($)": [1]})'),
        code("pandas.DataFrame([[1000.123456 + at for at in range(18)]])"),
        code('#| label: tbl-a\n#| tbl-cap: Own table\nMarkdown("| a |\\n|---|\\n| <b>bold</b> |")'),
        code(r'Math(r"\begin{aligned} a &= 1 \\ &\le 5 \\ & -x = 3\end{aligned}")'),
    )
    text = words_of(html)
    in_order(
        text, "(3.25, 4.75)", "85% which is sound", "cost ($/m) and ($)", "1000.123456", "1017.123456", "Own table"
    )
    assert "τ" in text and "β" in text and "hidden words" not in text and "<b>" not in text
    assert text.count("Table 1.") == 5 and "(1.2)" in text and "(1.3)" not in text
    assert [each for each in warnings if "cell 3" not in each] == []


def test_markdown_is_read_as_jupyter_shows_it(build):
    html, warnings = build(
        markdown("## 1. Inputs\n\n$$\\newcommand{\\half}[1]{\\frac{#1}{2}}$$\n\nIt is 2*3*4, or $ q = \\half{x} $."),
        markdown("""
## 2. Results
<div class="alert">
    <b>Note:</b> keep $\\half{y}$.
</div>

<table><tr><th>A</th></tr><tr><td>first cell</td></tr></table>

<p>One</p><p>Two</p> <a href="https://example.org">link</a> <!-- secret --> T<sub>in, hot</sub>

::: {.content-hidden}
secret
:::
"""),
    )
    text = words_of(html)
    in_order(text, "Inputs", "2*3*4", "Results", "Note: keep", "first cell", "One Two", "link")
    assert not re.search(r"secret|half|\$|\*\*|[12]\. [IR]|<", text) and html.count("<mfrac") == 2 and not warnings


def test_a_notebook_of_format_3_builds_among_any_files(cli, tmp_path):
    old = nbformat.writes(nbformat.reads(notebook(code("print(open('params.json').read())")), 4), 3)
    folder_with(tmp_path, {"old.ipynb": old, "params.json": "[41, 42]", "catalogue/a.txt": ""})
    assert cli("build", tmp_path / "old.ipynb", "--trust", "--format", "html")[0] == 0
    assert "[41, 42]" in words_of(body_of(tmp_path))


def test_the_files_that_it_reads_are_inputs(tmp_path):
    kept = ["loads (1).csv", "data/a.csv", "runs/7.dat", "other.py", "pkg/m.py", "deep.py", "deep.json"]
    folder_with(tmp_path, dict.fromkeys([*kept, "unread.csv", "unused.py", "build/a.dat"], ""))
    folder_with(tmp_path, {"other.py": "import deep", "deep.py": "open('deep.json')"})
    source = "import math, other\nfrom pkg.m import k\nf('loads (1).csv', join('data', 'a.csv'), f'runs/{n}.dat')"
    assert set(read_project(tmp_path, notebook(code(source)).encode())) == {*kept, "parameters.yaml", "notebook.ipynb"}
