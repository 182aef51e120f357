"""What LibreOffice makes of a Word file's equations, read from its PDF. As a program, it checks projects' builds."""

import io
import re
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

import pypdfium2
from pypdfium2.raw import FPDFText_GetFontSize, FPDFText_GetUnicode

from support.office import converted

ERROR_MARKS = "¿❑"  # for what it cannot parse, and for an empty place
FORMULAS = 12  # pt: the size of its equations, and of nothing else in the file


def body_of(docx):
    return zipfile.ZipFile(io.BytesIO(docx)).read("word/document.xml").decode()


def equation_tables(xml):
    return re.findall(r'<w:tblStyle w:val="Equation".*?</w:tbl>', xml, re.S)


def _cell_edge(xml):
    """Where the equations' cell ends, in pt from the left of the page. What lies beyond is drawn, and clipped."""
    paper, left, right = (
        int(re.search(rf'<w:{tag} [^>]*?w:{side}="(\d+)"', xml)[1]) / 20
        for tag, side in (("pgSz", "w"), ("pgMar", "left"), ("pgMar", "right"))
    )
    cell, number = map(int, re.findall(r'<w:gridCol w:w="(\d+)"', equation_tables(xml)[0]))
    return left + (paper - left - right) * cell / (cell + number)


def _results(xml):
    """The number after the last sign of equality or order in each equation."""
    for table in equation_tables(xml):
        after = re.split(r">(?:[=≤]|&gt;)</m:t></m:r>", table)[-1]
        numbers = re.findall(r"^(?:<m:r>(?:<m:rPr>(?:<[^>]*/>)*</m:rPr>)?<m:t>−?([\d.,\u202f]*)</m:t></m:r>)+", after)
        yield from (each.replace("\u202f", "") for each in numbers)


def faults(docx, pdf):
    xml, found, printed = body_of(docx), [], ""
    edge = _cell_edge(xml)
    for number, page in enumerate(pypdfium2.PdfDocument(pdf), 1):
        text = page.get_textpage()
        letters = [chr(FPDFText_GetUnicode(text, at)) for at in range(text.count_chars())]
        in_formulas = [
            at
            for at, letter in enumerate(letters)
            if letter.strip() and abs(FPDFText_GetFontSize(text, at) - FORMULAS) < 0.3
        ]
        printed += "".join(letters[at] for at in in_formulas)
        if set(letters) & set(ERROR_MARKS):
            found.append(f"error mark on page {number}")
        if cut := "".join(letters[at] for at in in_formulas if text.get_charbox(at)[2] > edge):
            found.append(f"cut on page {number}: {cut}")
    return found + [f"lost result: {result}" for result in _results(xml) if result not in printed]


def main(projects):
    with tempfile.TemporaryDirectory() as folder:
        files = [shutil.copy(each / "build/dossier.docx", Path(folder, f"{each.name}.docx")) for each in projects]
        found = {
            file.stem: faults(file.read_bytes(), pdf.read_bytes())
            for file, pdf in zip(files, converted(files, "pdf", Path(folder)), strict=True)
        }
    for name, each in found.items():
        print(f"{name}: {'; '.join(each) or 'no fault'}")
    return any(found.values())


if __name__ == "__main__":
    sys.exit(main([Path(each) for each in sys.argv[1:]]))
