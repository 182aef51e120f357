"""`document.yaml` as a form. The template places the fields, and their choices come from the document's model."""

from collections.abc import Mapping
from typing import get_args

from beltcalc.dossier.language import Printer
from beltcalc.dossier.translation import languages
from beltcalc.project.document import Document
from beltcalc.project.files import DOCUMENT, PICTURES
from beltcalc.workbench.saving.document_edits import people, text_of
from beltcalc.workbench.state import State
from beltcalc.workbench.views.fields import Field, marked


class TitlePage:
    def __init__(self, state: State, printer: Printer) -> None:
        self._state, self._printer = state, printer
        self._outline = state.outlines.get(DOCUMENT)

    def text(self, name: str, label: str, otherwise: str = "") -> Field:
        typed = text_of(self._outline, name) if self._outline else ""
        return self._marked(Field(name, label, DOCUMENT, text=typed, taken=otherwise, is_given=bool(typed)))

    def choice(self, name: str, label: str, words: Mapping[str, str]) -> Field:
        """`words` say each choice in the page's language."""
        value = getattr(self._state.document, name)
        value = ("yes" if value else "no") if isinstance(value, bool) else value or ""
        pictures = [each.removeprefix("figures/") for each in self._state.job.files if each.lower().endswith(PICTURES)]
        known = {"language": languages(), "logo": ["", *pictures], "draft": list(words)}
        choices = known.get(name) or get_args(Document.model_fields[name].annotation)
        options = {each: words.get(each, each) for each in (*choices, value)}
        return self._marked(Field(name, label, DOCUMENT, text=value, options=options, is_given=True))

    def numbers(self, name: str) -> range:
        """Those of a list's people, and one more."""
        return range(1, len(people(self._outline, name) if self._outline else ()) + 2)

    def _marked(self, field: Field) -> Field:
        return marked(field, self._state, self._printer, self._state.document_faults, field.text)
