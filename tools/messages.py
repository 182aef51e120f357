"""Collects every message of the dossier and the workbench, and brings the translation files up to date.

python tools/messages.py         updates each templates/translations/*.po
python tools/messages.py de      also starts a new language
"""

import ast
import io
import sys
from collections.abc import Iterator

from babel.messages import Catalog
from babel.messages.extract import extract
from babel.messages.pofile import read_po, write_po

from beltcalc.catalog.library import built_in, index
from beltcalc.dossier.translation import TRANSLATIONS, languages
from beltcalc.resources import PACKAGE, TEMPLATES

SOURCES = (
    ("**/*.py", PACKAGE, "python"),
    ("*.html", TEMPLATES, "jinja2.ext:babel_extract"),
    ("workbench/**/*.html", PACKAGE, "jinja2.ext:babel_extract"),
)


def _in_tables() -> Iterator[tuple[str, str]]:
    for name, entry in index().items():
        table = built_in(name)
        words = [
            entry["title"],
            entry.get("note"),
            *(each.name for each in table.columns if not each.name[0].isdigit()),
        ]
        words += [row[column] for column in entry.get("worded", ()) for row in table.rows]
        yield from ((word, f"{name}.csv") for word in words if word)


def _in_refusals() -> Iterator[tuple[str, str]]:
    """Babel would warn of each f-string among their arguments."""
    for path in sorted(PACKAGE.glob("**/*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())) if b"Said(" in path.read_bytes() else ():
            match node:
                case ast.Call(func=ast.Name(id="Said"), args=[ast.Constant(value=str(message))]):
                    yield message, path.relative_to(PACKAGE).as_posix()


def messages() -> dict[str, str]:
    """Each message, and the first file that has it."""
    found = []
    for pattern, folder, method in SOURCES:
        for path in sorted(folder.glob(pattern)):
            extracted = extract(method, io.BytesIO(path.read_bytes()), {"_": None}, options={"silent": "false"})
            found += [(str(each[1]), path.relative_to(folder).as_posix()) for each in extracted]
    firsts: dict[str, str] = {}
    for message, file in (*found, *_in_tables(), *_in_refusals()):
        firsts.setdefault(message, file)
    return firsts


def update(language: str) -> None:
    path = TRANSLATIONS / f"{language}.po"
    known = read_po(io.BytesIO(path.read_bytes())) if path.exists() else Catalog()
    catalog = Catalog()
    for message, file in messages().items():
        catalog.add(message, (known.get(message) and known[message].string) or "", [(file, 0)]).flags.clear()
    with path.open("wb") as output:
        output.write(b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n')
        write_po(output, catalog, width=0, omit_header=True, include_lineno=False)
    print(f"{path.name}: {sum(not each.string for each in catalog if each.id)} of {len(catalog)} messages untranslated")


if __name__ == "__main__":
    for each in {*languages(), *sys.argv[1:]} - {"en"}:
        update(each)
