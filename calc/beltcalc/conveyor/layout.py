"""The arrangement of a bulk conveyor: where the drive and the take-up are, and which pulleys that takes."""

import math

from beltcalc.conveyor import route, stations
from beltcalc.conveyor.drives import arrangement
from beltcalc.conveyor.elevation import elevation
from beltcalc.conveyor.load.feeds import further_feeds
from beltcalc.conveyor.load.material import slope_limit
from beltcalc.conveyor.modes.reading import advice_on_slope, must_reach_the_tripper, read_modes
from beltcalc.conveyor.names import H, L, lagging, wrap
from beltcalc.conveyor.path import BeltPath
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import _
from beltcalc.sheet.solver import Request

SNUBBED = 210  # degrees of wrap
WANTS_SNUB = Request("drive.wants_snub", False)  # asked by the strength stage


def route_and_arrangement(sheet: ConveyorSheet) -> None:
    """Lay out the route and its feeds, place the drives and the take-up, and build the belt's path."""
    route.geometry(sheet)
    read_modes(sheet)
    steepest = route.steepest(sheet)
    slope_limit(sheet, steepest, advice_on_slope(sheet, steepest))
    further_feeds(sheet)
    must_reach_the_tripper(sheet)
    if not (has_stations := stations.are_asked_for(sheet.given)):
        route.divide(sheet)
    sheet.section("arrangement", _("Arrangement"))
    arrangement.arrange(sheet)
    if sheet.asked(WANTS_SNUB):
        why = _("A snub pulley adds wrap, which saves a class of belt or much of the take-up's tension.")
        sheet.decide(wrap, math.radians(SNUBBED), why, [L, H])
    sheet.assume(wrap, 180)
    sheet.assume(lagging, "rubber")
    arrangement.share_out(sheet)
    stations.take_up_kind(sheet)
    stations.further_pulleys(sheet)
    if has_stations:
        route.divide(sheet, stations.cuts(sheet))
    sheet.conveyor.path = BeltPath(sheet)
    stations.show_pulleys(sheet)
    elevation(sheet)
