"""Tries each part of the set-up for real, and says how to mend what fails."""

import platform
import sys
from collections.abc import Callable, Iterator
from importlib import import_module, metadata

from beltcalc.cli.terminal import warn
from beltcalc.dossier.pdf.pango import NoPangoError
from beltcalc.errors import BuildError

REINSTALL = "reinstall beltcalc, or in a checkout remove .venv and use ./run"


def warn_without_pango() -> None:
    """For the end of a set-up."""
    try:
        import_module("beltcalc.dossier.pdf.layout")
    except NoPangoError as error:
        warn(str(error))


def _calculation() -> str:
    from beltcalc.pipeline.direct import design
    from beltcalc.pipeline.notebook import EXAMPLE

    return f"the three-line example gives a belt of {design(EXAMPLE)['belt.width']:g} mm"


def _kernel() -> str:
    import nbformat.v4

    from beltcalc.pipeline.kernel.papermill_run import execute
    from beltcalc.pipeline.kernel.process import Kernel

    cell = nbformat.v4.new_code_cell("open(results_file, 'w').close()")  # type: ignore[no-untyped-call]
    with Kernel() as kernel:
        execute(nbformat.v4.new_notebook(cells=[cell]), "a test notebook", {}, kernel, 60)  # type: ignore[no-untyped-call]
    return f"papermill {metadata.version('papermill')} runs a notebook"


def _fonts() -> str:
    from beltcalc.dossier.fonts import fonts

    if missing := [font.path.name for font in fonts() if not font.path.is_file()]:
        raise BuildError(f"missing {', '.join(missing)}")
    return ", ".join(dict.fromkeys(font.family for font in fonts()))


def _pages() -> str:
    from beltcalc.dossier.pdf.layout import lay_out

    lay_out("<p>beltcalc</p>")
    return f"WeasyPrint {metadata.version('weasyprint')} prints a page"


def _equations() -> str:
    from beltcalc.dossier.maths.mathml import symbol
    from beltcalc.dossier.maths.typeset import typeset

    typeset([(symbol("F_U"), False)], 10)
    return f"Typst {metadata.version('typst')} sets an equation"


def _pandoc() -> str:
    from beltcalc.dossier.manuscript import pandoc

    pandoc.read("*a*", "markdown")
    return f"pandoc {pandoc.run(['--version'], '')[0].split()[1].decode()} reads a text"


def examine() -> Iterator[tuple[str, bool, str]]:
    """Each part, whether it works, and what was found or what to do."""
    yield "Python", True, f"{platform.python_version()} at {sys.executable}"
    parts: dict[str, Callable[[], str]] = {
        "Calculation": _calculation,
        "Kernel": _kernel,
        "Fonts": _fonts,
        "Pages": _pages,
        "Equations": _equations,
        "Text, Word": _pandoc,
    }
    for name, attempt in parts.items():
        try:
            yield name, True, attempt()
        except NoPangoError as error:
            yield name, False, f"{error}\n{'':19}The system said: {error.__cause__}"
        except Exception as error:  # whatever is broken, the other parts are still tried
            yield name, False, f"{error}. To mend it: {REINSTALL}"
