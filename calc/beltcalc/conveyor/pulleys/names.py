"""The variables of each pulley."""

from collections.abc import Sequence
from dataclasses import replace

from beltcalc.drive.pulley_bearing import PulleyBearing
from beltcalc.machine import Enquiry, Entry, Group, Held, Part, When
from beltcalc.machine.terms import Listed, Name
from beltcalc.sheet import EXACT, HIGH, LOW, NOT_NEGATIVE, Family, Variable, _, declare

MAKER = ("pulleys", _("Pulleys"))  # the specification for them all
TERMS = (
    _("Design the shell, the end discs, the hubs and any keys for the loads below, and for an unlimited life."),
    _("The shaft has the listed sizes. It is of a medium-carbon steel with the listed endurance limit."),
    _("The diameter is over any lagging. Quote the locking assemblies as a separate item, fitted."),
)


class LockingAssembly(Part):
    """The two that hold a pulley's hubs on its shaft."""

    model: Variable

    def __init__(self, pulley: Family, shaft: Variable) -> None:
        super().__init__(f"{pulley.prefix}.locking_assembly", pulley.label(_("Locking assembly")), pulley)
        self.model = self.declare("locking_assembly", "", _("Locking assembly"), kind="text")
        self.torque = self.declare("locking_torque", "T_r", _("Rated torque of the locking assembly"), "N*m", safe=LOW)
        self.share = self.declare("locking_share", "c_M", _("Allowed bending over rated torque"), "", (0.01, 1), LOW)
        self.required = self.inner("required_locking_torque", "T_r,req", _("Required rating of the assembly"), "N*m")
        self.moment = self.inner("peak_moment", "M_b,pk", _("Peak bending moment at a hub"), "N*m")
        self.bore = self.inner("locking_bore", "d_L", _("Bore of the locking assembly"), "mm")
        self.outside = self.inner("locking_diameter", "D_L", _("Outside diameter of the locking assembly"), "mm")
        self.length = self.inner("locking_length", "l_L", _("Contact length of the locking assembly"), "mm")
        self.pressure = self.inner("hub_pressure", "p_h", _("Pressure in the hub"), "MPa")
        self.hub = self.inner("hub_outside_diameter", "D_N", _("Minimum outside diameter of the hubs"), "mm")
        self.weighs: Variable = self.inner("locking_mass", "m_L", _("Mass of the locking assembly"), "kg")
        self.ratings = [shaft, self.outside, self.required, self.torque]
        self.variant = [shaft, self.outside]
        self.held = [Held(self.model, self.torque, self.share, steered_by=[shaft])]
        terms = [_("With the peak bending moment, it must pass the peak torque of its pulley at one hub.")]
        self.enquiry = Enquiry([self.moment], terms, shared=("locking-assemblies", _("Locking assemblies")))


class End(Part):
    """An extension of a drive pulley's shaft beyond its bearing. It has a keyway, and begins at a shoulder."""

    def __init__(self, pulley: Family, name: str, mark: str, words: Sequence[str], steered_by: Sequence[Name]) -> None:
        """`words` are its title, and the meanings of its diameter and its length."""
        title, across, along = words
        super().__init__(f"{pulley.prefix}.{name}", title, Family(pulley.prefix, mark, title))
        self.diameter = declare(f"{self.name}_diameter", f"d_{mark}", across, "mm", (10, 1500), LOW)
        self.length = declare(f"{self.name}_length", f"l_{mark}", along, "mm", (10, 5000))
        self.torque = self.inner(f"{name}_torque", "M_t,f", _("Torque for fatigue"), "N*m")
        self.peak_torque = self.inner(f"{name}_peak_torque", "M_t,pk", _("Peak torque"), "N*m")
        self.fatigue_diameter = self.inner(f"{name}_fatigue_diameter", "d_f", _("Shaft diameter by fatigue"), "mm")
        self.peak_diameter = self.inner(f"{name}_peak_diameter", "d_pk", _("Shaft diameter by the greatest load"), "mm")
        self.held = [Held(self.diameter, self.length, steered_by=steered_by)]


class Pulley(Part):
    article, priced_by = _("Pulley"), "pulleys"

    def __init__(self, prefix: str, mark: str, title: str, heading: str, column: str) -> None:
        """`column` names the pulley's kind in the table of least diameters."""
        super().__init__(prefix, heading, Family(prefix, mark, title), is_made=True)
        self.column = column
        self.like = self.among("pulleys-compared", _("The pulleys side by side"), prefix)
        self._sizes()
        self._loads()
        self._body()
        self._journals()
        self.weighs = self.supplied_mass
        self.seat = PulleyBearing(self, self.shaft, self.journal, self.speed)
        self.locking = LockingAssembly(self, self.shaft)
        self.ratings = [self.diameter, self.face, self.span, self.shaft, self.journal, self.load]
        self.variant, self.incidental = [self.hub_spacing, self.journal_length, self.journal_end], [self.load]
        loads = [self.wrap, self.speed, self.cyclic_load, self.peak_load]
        shaft = [
            self.hub_spacing,
            self.locking.model,
            self.locking.hub,
            self.journal_length,
            self.journal_end,
            self.fillet,
        ]
        self.enquiry = Enquiry(
            [*loads, *shaft, "pulley_shafts.endurance_limit"], TERMS, shared=MAKER, is_for_maker=True
        )
        journals = Held(self.journal, self.journal_length, self.journal_end, steered_by=[self.shaft])
        self.held = [self.diameter, self.face, self.hub_offset, self.hub_spacing, self.shaft, journals]

    def _sizes(self) -> None:
        self.min_diameter = self.declare("min_diameter", "D_min", _("Least diameter for the belt"), "mm", safe=HIGH)
        self.diameter = self.declare("diameter", "D", _("Diameter"), "mm", (20, 4000))
        self.hub_diameter = self.inner("hub_diameter", "D_hub", _("Least standard diameter round the hubs"), "mm")
        self.speed = self.declare("speed", "n", _("Speed"), "rpm", safe=EXACT)
        self.face = self.declare("face_width", "b", _("Face width"), "mm", (100, 5000))
        self.shell_mass = self.inner("shell_mass", "m_sh", _("Mass of the shell"), "kg")
        self.mass = self.declare("mass", "m", _("Mass"), "kg", (0, 1e5), HIGH)
        self.shaft_mass = self.inner("shaft_mass", "m_s", _("Mass of the shaft"), "kg")
        self.supplied_mass = self.inner("supplied_mass", "m_tot", _("Mass with its shaft"), "kg")
        self.hub_offset = self.declare("hub_offset", "a", _("Distance from bearing to hub"), "mm", (10, 3000), HIGH)
        self.hub_spacing = self.declare("hub_spacing", "l", _("Distance between the hubs"), "mm", (10, 5000), HIGH)
        self.span = self.inner("bearing_centres", "l_B", _("Bearing centres"), "mm")

    def _loads(self) -> None:
        self.tension = self.inner("tension", "T", _("Mean belt tension"), "N")
        self.wrap = self.inner("wrap", "φ", _("Angle of wrap"), "deg")
        self.wrap_resistance = self.inner("wrap_resistance", "F_l", _("Resistance of the belt to bending"), "N")
        self.bearing_resistance = self.inner("bearing_resistance", "F_b", _("Resistance of the bearings"), "N")
        self.horizontal = self.inner("horizontal_load", "R_x", _("Horizontal load"), "N")
        self.vertical = self.inner("vertical_load", "R_y", _("Vertical load"), "N")
        self.load = self.declare("load", "R", _("Resultant load"), "N", safe=HIGH)
        # In the states of the loop. A pulley that is not driven has one tension, the first of each pair.
        self.running = (
            self.inner("carry_tension", "T_o", _("Running tension"), "N"),
            self.inner("return_tension", "T_u", _("Running tension, return strand"), "N"),
        )
        self.cyclic = (
            self.inner("cyclic_carry_tension", "T_o,f", _("Tension in the worst state that recurs"), "N"),
            self.inner("cyclic_return_tension", "T_u,f", _("Tension in that state, return strand"), "N"),
        )
        self.cyclic_load = self.inner("cyclic_load", "R_f", _("Resultant load in the worst state that recurs"), "N")
        self.cyclic_torque = self.inner("cyclic_torque", "M_t,f", _("Torque for fatigue"), "N*m")
        self.peak_tensions = self.inner("peak_tensions", "ΣT_pk", _("Greatest sum of the two tensions"), "N")
        self.peak_load = self.inner("peak_load", "R_pk", _("Greatest load of all"), "N")
        self.peak_torque = self.inner("peak_torque", "M_t,pk", _("Greatest torque of all"), "N*m")

    def _body(self) -> None:
        self.moment = self.declare("bending_moment", "M_b", _("Bending moment"), "N*m", safe=HIGH)
        self.cyclic_moment = self.inner("cyclic_moment", "M_b,f", _("Bending moment for fatigue"), "N*m")
        self.equivalent_torque = self.inner("equivalent_torque", "M_te", _("Equivalent torque"), "N*m")
        self.shear_diameter = self.declare("shear_diameter", "d_τ", _("Shaft diameter by shear"), "mm", safe=HIGH)
        self.bending_diameter = self.declare("bending_diameter", "d_σ", _("Shaft diameter by bending"), "mm", safe=HIGH)
        self.slope_diameter = self.declare("slope_diameter", "d_α", _("Shaft diameter by slope"), "mm", safe=HIGH)
        self.fatigue_diameter = self.inner("fatigue_diameter", "d_f", _("Shaft diameter by fatigue"), "mm")
        self.peak_diameter = self.inner("peak_diameter", "d_pk", _("Shaft diameter by the greatest load"), "mm")
        self.strength_diameter = self.inner("strength_diameter", "d_s", _("Shaft diameter that strength needs"), "mm")
        self.required_diameter = self.inner("required_diameter", "d_req", _("Required shaft diameter"), "mm")
        self.shaft = self.declare("shaft_diameter", "d", _("Shaft diameter"), "mm", (10, 1500), LOW)
        self.deflection = self.inner("deflection", "y", _("Deflection of the shaft under the belt"), "mm")

    def _journals(self) -> None:
        self.journal = self.declare("journal_diameter", "d_j", _("Diameter of the journals"), "mm", (10, 1500))
        self.journal_length = self.declare(
            "journal_length", "x_j", _("Distance from bearing to shoulder"), "mm", (1, 3000)
        )
        self.journal_end = self.declare("journal_end", "x_e", _("Journal beyond the bearing"), "mm", (1, 3000))
        self.fillet = self.inner("fillet_radius", "r_j", _("Fillet radius at the shoulders"), "mm")
        self.shoulder_moment = self.inner("shoulder_moment", "M_b,j", _("Bending moment at the shoulder"), "N*m")
        self.shoulder_diameter = self.inner(
            "shoulder_diameter", "d_f,j", _("Diameter by fatigue at the shoulder"), "mm"
        )
        self.seat_fatigue_diameter = self.inner(
            "seat_fatigue_diameter", "d_f,B", _("Diameter by fatigue at the bearing"), "mm"
        )
        self.journal_peak_diameter = self.inner(
            "journal_peak_diameter", "d_pk,j", _("Journal diameter by the peak load"), "mm"
        )


class DrivePulley(Pulley):
    """Each drive has its own loads, shaft and bearings. All have one size, so that they keep step."""

    article = _("Drive pulley")
    F_passed = Variable(
        "drive_pulley.passed_force", "F_pass", _("Greatest force that the pulley passes in service"), "N"
    )
    F_once = Variable("drive_pulley.peak_force", "F_pass,pk", _("Greatest force that the pulley ever passes"), "N")
    T_jam = Variable("drive_pulley.jam_tension", "T_jam", _("Slack-side tension in a jam"), "N")
    F_jam = Variable("drive_pulley.jam_force", "F_jam", _("Transmitted force in a jam"), "N")

    def __init__(self) -> None:
        super().__init__("drive_pulley", "dp", _("drive pulley"), _("Drive pulley"), "drive pulley")
        self.torque = self.declare("torque", "M_t", _("Torque"), "N*m", NOT_NEGATIVE, HIGH)
        words = _("drive end of the shaft"), _("Diameter of the drive end"), _("Length of the drive end")
        self.end = End(self, "end", "e1", words, [self.shaft, "gear_unit.mounting"])
        words = _("free end of the shaft"), _("Diameter of the free end"), _("Length of the free end")
        self.far_end = End(self, "far_end", "e2", words, [self.shaft])
        # Of a sprocket, or of a gear unit that is mounted on the shaft.
        self.overhang = self.inner("overhang", "l_o", _("Overhang of the load on the drive end"), "mm")
        self.overhung = (
            self.inner("overhung_load", "F_o", _("Overhung load"), "N"),
            self.inner("cyclic_overhung_load", "F_o,f", _("Overhung load for fatigue"), "N"),
            self.inner("peak_overhung_load", "F_o,pk", _("Peak overhung load"), "N"),
        )
        self.ratings = [*self.ratings, self.end.diameter, self.far_end.diameter, self.torque]
        self.variant = [*self.variant, self.end.length, self.far_end.length, "drive.lagging"]
        self.incidental = [self.load, self.torque]
        torques: Listed = [
            self.cyclic_torque,
            self.peak_torque,
            When("backstop.shaft", ["backstop.peak_torque"], equals="pulley"),
        ]
        ends: Listed = [self.end.length, self.far_end.length, "drives.1.motors", self.overhang, *self.overhung]
        self.enquiry = replace(self.enquiry, asked=["drive.wrap drive.lagging", *self.enquiry.asked, *torques, *ends])
        self.common = [self.diameter, self.min_diameter, self.hub_diameter, self.speed, self.face]
        self.common += [self.mass, self.shell_mass]
        self.data_sheet = Entry(Group.PULLEYS, 1, [self.diameter, self.face, self.shaft, "drive.lagging drive.wrap"])


DRIVE = DrivePulley()
# The end pulley that is not driven. With a tail drive it stands at the head.
RETURN = Pulley("tail_pulley", "rp", _("return pulley"), _("Return pulley"), "end pulley")
RETURN.data_sheet = Entry(Group.PULLEYS, 2, [RETURN.diameter, RETURN.shaft])
SNUB = Pulley("snub_pulley", "sp", _("snub pulley"), _("Snub pulley"), "bend pulley")
BEND = Pulley("bend_pulley", "bp", _("bend pulley"), _("Bend pulley"), "bend pulley")
TAKE_UP = Pulley("take_up_pulley", "tp", _("take-up pulley"), _("Take-up pulley"), "end pulley")
TURN = Pulley("turn_pulley", "up", _("turning pulley"), _("Turning pulley"), "end pulley")  # completes a tandem
HEAD = Pulley("head_pulley", "hp", _("head pulley"), _("Head pulley"), "drive pulley")  # of a belt driven further back
TRIPPER = Pulley("tripper_pulley", "trp", _("tripper pulley"), _("Tripper pulley"), "drive pulley")
FURTHER = Pulley("further_pulley", "fp", _("further bend pulley"), _("Further bend pulley"), "end pulley")
PULLEYS = (DRIVE, RETURN, SNUB, BEND, TAKE_UP, TURN, HEAD, TRIPPER, FURTHER)

M_t, RADIUS = DRIVE.torque, DRIVE.diameter / 2
