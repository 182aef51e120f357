"""A design's DXF files, as a CAD program reads them."""

import io
import math

import ezdxf

from beltcalc.dossier.drawings.dxf import write_dxf
from beltcalc.dossier.drawings.registry import drawings_of
from support.printed import dossier_of


def drawings(results, files=None, **document):
    return drawings_of(dossier_of(results, files, **document))


def opened(drawing):
    return ezdxf.read(io.StringIO(write_dxf(drawing).decode()))


def measured(dxf, kind="linear"):
    """What the dimensions measure between their own points, in millimetres or degrees."""
    code = {"linear": 0, "radius": 4, "angle": 5}[kind]
    return [each.get_measurement() for each in dxf.modelspace().query("DIMENSION") if each.dimtype == code]


def has(numbers, wanted):
    return any(math.isclose(each, wanted, abs_tol=0.01) for each in numbers)


def texts(dxf):
    return [each.dxf.text for each in dxf.modelspace().query("TEXT")]


def on_layer(dxf, kind, layer):
    return list(dxf.modelspace().query(f'{kind}[layer=="{layer}"]'))
