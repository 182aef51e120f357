"""Fills the workbench's templates. They are the package's own: a project cannot replace them."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from beltcalc.dossier.language import capitalised
from beltcalc.dossier.maths.mathml import italic
from beltcalc.workbench.views.page import Page


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parents[1] / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(capitalised=capitalised, italic=italic)
    return environment


def render(template: str, page: Page, **more: Any) -> str:
    names = {"page": page, "state": page.state, "view": page.view, "printer": page.printer, "record": page.record}
    return _environment().get_template(template).render(names | more, _=page.printer.say, show=page.printer.show)
