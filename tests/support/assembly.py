"""A second model of how a design's parts go together, written from mechanics and the docs alone.

It reads the content of results.json, and imports nothing from beltcalc. Everything is in N, m, s and rad. Torques are
found again from the data of motors and brakes. The belt's tensions are taken as recorded: other models hold them.
"""

import math
import re
from itertools import pairwise
from typing import NamedTuple

TO_SI = {
    "": 1, "%": 0.01, "m": 1, "mm": 1e-3, "N": 1, "kN": 1e3, "N*m": 1, "kW": 1e3, "MPa": 1e6, "GPa": 1e9, "kg": 1,
    "kg*m^2": 1, "s": 1, "h": 3600, "m/s": 1, "m/s^2": 1, "rad": 1, "deg": math.pi / 180, "rpm": math.pi / 30,
    "degC": 1, "kg/m": 1,
}  # fmt: skip
GRAVITY = 9.81
STEEL = 7850
ROUNDING = 1e-6
IDLE_PULLEYS = ("tail_pulley", "snub_pulley", "bend_pulley", "take_up_pulley", "turn_pulley")
IDLE_PULLEYS += ("head_pulley", "tripper_pulley", "further_pulley")
BRIEFLY = 2  # times its rating, for a gear unit, a coupling or a housing
BACKSTOP_PEAK = 1.5


class Comparison(NamedTuple):
    what: str
    demand: float
    capacity: float
    holds: bool


class Audit:
    """A record's values, and the comparisons made on them."""

    def __init__(self, record):
        self.values = record["values"]
        self.parts = {part["name"]: part for part in record["components"]}
        self.open_items = {item["name"] for item in record["open_items"]}
        self.made = []

    def __contains__(self, name):
        return name in self.values

    def __getitem__(self, name):
        entry = self.values[name]
        return entry["value"] if isinstance(entry["value"], str | bool) else entry["value"] * TO_SI[entry["unit"]]

    def get(self, name, default=None):
        return self[name] if name in self.values else default

    def within(self, what, demand, capacity, slack=ROUNDING):
        self.made.append(Comparison(what, demand, capacity, demand <= capacity + slack * abs(capacity) + 1e-12))

    def same(self, what, found, recorded, slack=ROUNDING):
        self.made.append(Comparison(what, found, recorded, math.isclose(found, recorded, rel_tol=slack)))

    def true(self, what, fact):
        self.made.append(Comparison(what, math.nan, math.nan, bool(fact)))

    def count(self, part, wanted):
        self.same(f"{part}: quantity", wanted, self.parts[part]["quantity"] if part in self.parts else 0)

    def listed(self, part):
        return part in self.parts and self.parts[part]["status"] == "selected"


class Drive:
    """A driven pulley with one or two trains. Torques are at the pulley: of one train, but of all its backstops."""

    def __init__(self, audit, number):
        self.number = number
        self.own = "" if number == 1 else f"drives.{number}."
        self.train = self.own or "drive."
        self.pulley = f"{self.own}pulley" if self.own else "drive_pulley"
        self.motors = round(audit.get(f"drives.{number}.motors", 1))
        self.radius = audit["drive_pulley.diameter"] / 2
        self.ratio = audit[f"{self.train}ratio"]
        self.power = audit[f"{self.own}motor.power"]
        self.speed = audit[f"{self.own}motor.speed"]
        self.slip = audit["starting.slip"] if audit.get("drive.starter") == "fluid-coupling" else 0
        self.efficiency = audit["drive.efficiency"]  # of torque: a slip costs speed
        self.rated = self.power / self.speed
        self.breakdown = self.rated * audit.get(f"{self.own}motor.peak_torque_ratio", audit["motor.peak_torque_ratio"])
        self.hung = audit.get(f"{self.own}gear_unit.mounting") == "shaft"
        self.chained = "chain.actual_ratio" in audit
        self.backstop = audit.get(f"{self.own}backstop.shaft") if f"{self.own}backstop" in audit.parts else None
        self.brake = audit.get(f"{self.own}brake.shaft") if f"{self.own}brake" in audit.parts else None
        self.stall = self.breakdown * self.ratio * self.efficiency
        # Found later: the share of the installed power, the torque in each state, and that of what is on the shaft.
        self.share = 1
        self.states = {}
        self.recurring = self.duty = 0  # the greatest torque in service, and the motor's greatest steady power
        self.braked = self.held = self.standing = 0

    @property
    def peak(self):
        return max(self.states.values())


def misfits(record):
    """What does not fit, in words. A sound design has none."""
    return [
        each.what if math.isnan(each.demand) else f"{each.what}: {each.demand:.6g} against {each.capacity:.6g}"
        for each in comparisons(record)
        if not each.holds
    ]


def comparisons(record):
    audit = Audit(record)
    drives = [Drive(audit, number) for number in range(1, 5) if number == 1 or f"drives.{number}.motor.power" in audit]
    installed = sum(drive.power * drive.motors for drive in drives)
    for drive in drives:
        drive.share = drive.power * drive.motors / installed
        for step in (_speed, _running, _starting, _starter, _brake, _backstop, _gears, _coupling, _chain):
            step(audit, drive)
        for part in ("motor", "gear_unit") if audit["drive.reducer"] == "gear-unit" else ("motor",):
            audit.count(drive.own + part, drive.motors)
        audit.count(f"{drive.own}torque_arm", drive.motors * drive.hung)
    _holding(audit, drives)
    for name, drive in (dict.fromkeys(IDLE_PULLEYS) | {drive.pulley: drive for drive in drives}).items():
        if name in audit.parts or f"{name}.shaft_diameter" in audit:
            _pulley(audit, name, drive)
    _belt(audit, drives)
    _path(audit)
    return audit.made


# The train, from the motor to the pulley


def _speed(audit, drive):
    if audit["drive.reducer"] == "gear-unit":
        ratio = audit.get(f"{drive.own}gear_unit.ratio", audit["gear_unit.ratio"])
    else:
        stages = [f"stage{number}" for number in (1, 2, 3) if f"stage{number}.wheel_teeth" in audit]
        ratio = math.prod(audit[f"{stage}.wheel_teeth"] / audit[f"{stage}.pinion_teeth"] for stage in stages)
    if drive.chained:
        ratio *= audit["chain.large_teeth"] / audit["chain.small_teeth"]
    if "v_belt.large_diameter" in audit:
        ratio *= audit["v_belt.large_diameter"] / audit["v_belt.small_diameter"]
    audit.same(f"{drive.train}ratio: the product of the train's", ratio, drive.ratio)
    passed = 1 / (1 - drive.slip) if audit["resistance.effective_pull"] < 0 else 1 - drive.slip
    speed = drive.speed * passed / ratio * drive.radius
    # Unlike motors on one belt settle within their slip of each other.
    slack = ROUNDING if drive.number == 1 else 0.02
    audit.same(f"{drive.own}motor: the belt's speed", speed, audit["belt.actual_speed"], slack)
    audit.within(f"{drive.own}motor: departure from the design speed", abs(speed / audit["belt.speed"] - 1), 0.05)


def _running(audit, drive):
    arm = audit.get(f"drives.{drive.number}.fraction", 1) / drive.motors * drive.radius
    cases = [name for name in audit.values if re.fullmatch(r"actual(_\w+\.resistance)?\.effective_pull", name)]
    pulls = [audit[name] for name in cases or ["resistance.effective_pull"]]
    drive.recurring = max(audit.get("actual.governing_pull", 0), *map(abs, pulls)) * arm
    drive.states = {"running": drive.recurring, "stalled": drive.stall}
    # Where the load drives, the losses help the motor.
    asked = max(pull / drive.efficiency if pull > 0 else -pull * drive.efficiency for pull in pulls) * arm / drive.ratio
    drive.duty = asked * drive.speed
    audit.within(f"{drive.own}motor: running torque", asked, drive.rated * audit["motor.derating"])
    audit.same(f"{drive.own}motor: rated torque", drive.rated, audit[f"{drive.own}motor.torque"], 0.05)


def _starting(audit, drive):
    if "starting.force" not in audit:
        return
    limit = audit.get(f"drives.{drive.number}.torque_limit", audit["starting.torque_limit"])
    torque = limit * drive.ratio * drive.efficiency
    arm = drive.radius * drive.share / drive.motors
    audit.same(f"{drive.own}starter: its torque gives the starting force", torque, audit["starting.force"] * arm, 0.01)
    audit.within(f"{drive.own}motor: starting torque", limit, drive.breakdown)
    drive.states["starting"] = torque
    # In the hardest start, the pulley's shaft carries all but what speeds up the drive itself.
    gain = max(0, audit["starting.force"] - audit["starting.pull"]) / audit["starting.mass"]
    turning = audit.get(f"drives.{drive.number}.turning_mass", audit["starting.drive_mass"]) / drive.motors
    drive.recurring = max(drive.recurring, torque - turning * gain * drive.radius)


def site_factor(altitude, temperature):
    """What is left of a soft starter's or a converter's rating, at a height in m and a temperature in °C."""
    return (1 - max(0, altitude - 1000) / 10_000) * (1 - max(0, temperature - 40) / 100)


def _starter(audit, drive):
    kind, own = audit.get("drive.starter", "direct"), drive.own
    audit.count(f"{own}starter", 0 if kind == "direct" else drive.motors)
    if kind == "direct":
        if "starting" in drive.states:
            audit.within(
                f"{own}motor: a direct start gives all its torque", drive.stall, drive.states["starting"], 0.01
            )
    elif kind == "fluid-coupling":
        _fluid_coupling(audit, drive)
    else:
        left = site_factor(audit.get("duty.altitude", 0), audit.get("duty.temperature", 20))
        rating = left * audit.get(f"{own}starting.rated_power", audit[f"{own}starting.required_power"])
        audit.within(f"{own}starter: the motor's power", drive.power, rating)
        if kind == "variable-speed":
            asked = drive.states["starting"] / drive.ratio / drive.efficiency * drive.speed
            lasting = max(rating, left * audit.get(f"{own}starting.continuous_power", 0))
            brief = max(lasting, rating * (1 + audit.get(f"{own}starting.overload", 0.5)))
            if not audit.listed(f"{own}starter"):  # its specification also states the torque and the time
                lasting = brief
            audit.within(f"{own}starter: the start", asked, brief if audit["starting.time"] <= 60 else lasting)


def _fluid_coupling(audit, drive):
    own = drive.own
    if f"{own}starting.fluid_coupling_power" in audit:
        audit.within(
            f"{own}starter: power of the fluid coupling", drive.duty, audit[f"{own}starting.fluid_coupling_power"]
        )
    if f"{own}starting.fluid_coupling_bore" in audit:
        shaft = audit[f"{own}motor.shaft_diameter"]
        audit.within(f"{own}starter: bore of the fluid coupling", shaft, audit[f"{own}starting.fluid_coupling_bore"])
    else:
        told = any(name.startswith((f"{own}starter", f"{own}starting.fluid")) for name in audit.open_items)
        audit.true(f"{own}starter: the fluid coupling's bore is neither known nor an open item", told)


def _seat(audit, drive):
    """For a brake or a backstop: the free end, or with two motors the drive ends."""
    return audit.get(f"{drive.pulley}.{'far_end' if drive.motors == 1 else 'end'}_diameter", 0)


def _brake(audit, drive):
    own = drive.own
    audit.count(f"{own}brake", drive.motors if audit.get("brake.torque", 0) > 0 else 0)
    if not drive.brake:
        return
    setting = audit[f"{own}brake.setting"]
    if drive.brake == "motor":
        torque = drive.states["braking"] = setting * drive.ratio / drive.efficiency  # the losses brake too
        seat = audit[f"{own}motor.shaft_diameter"]
    else:
        torque = drive.braked = setting
        seat = _seat(audit, drive)
        audit.true(f"{own}brake: the pulley's shaft has no free end", seat)
        # The gears then stop the rotor.
        slowing = (audit["brake.torque"] / drive.radius + audit["stopping.pull"]) / audit["stopping.mass"]
        drive.states["braking"] = audit.get(f"{own}motor.inertia", 0) * drive.ratio**2 * slowing / drive.radius
    wanted = audit["brake.torque"] * drive.share / drive.motors
    audit.same(f"{own}brake: its setting gives the braking torque", torque, wanted, 0.001)
    audit.same(f"{own}brake: seat", seat, audit[f"{own}brake.seat_diameter"])
    if audit.listed(f"{own}brake"):
        audit.within(f"{own}brake: rating", setting, audit[f"{own}brake.rated_torque"])
        audit.within(
            f"{own}brake: bore of the drum", seat, audit["brake.bore_ratio"] * audit[f"{own}brake.drum_diameter"]
        )


def _backstop(audit, drive):
    own = drive.own
    if not drive.backstop:
        audit.true(f"{own}backstop: needed, and not listed", not audit.get("backstop.needed"))
        return
    # Backstops within the gears slip until they share. Of rigid ones, the first must hold everything.
    share = drive.share if drive.number > 1 or audit.get("backstop.sharing") else 1
    rating = audit[f"{own}backstop.torque"]
    standing = max(0, audit["backstop.force"]) * drive.radius * share
    drive.standing = audit.get("backstop.recurring_force", 0) * drive.radius * share  # a flood does not recur
    # A stalled motor stretches the belt, which springs back onto the backstop.
    wound = drive.stall * drive.motors * share / drive.share
    drive.held = max(wound, standing * audit["backstop.service_factor"] * BACKSTOP_PEAK)
    audit.within(f"{own}backstop: the standing load", standing * audit["backstop.service_factor"], rating)
    audit.within(f"{own}backstop: the stalled motors", wound, rating * BACKSTOP_PEAK)
    if drive.backstop == "gear-unit":
        audit.count(f"{own}backstop", drive.motors)
        audit.true(f"{own}backstop: there is no gear unit to hold it", f"{own}gear_unit" in audit.parts)
        beyond = audit.get("chain.actual_ratio", 1)
        audit.within(
            f"{own}backstop: in each unit", rating / drive.motors / beyond, audit[f"{own}backstop.unit_torque"]
        )
        drive.states["held"] = drive.held / drive.motors
        drive.recurring = max(drive.recurring, drive.standing / drive.motors)
        return
    audit.count(f"{own}backstop", 1)
    seat = _seat(audit, drive)
    audit.true(f"{own}backstop: the pulley's shaft has no free end", seat)
    audit.same(f"{own}backstop: seat", seat, audit[f"{own}backstop.seat_diameter"])
    if audit.listed(f"{own}backstop"):
        audit.within(f"{own}backstop: bore", seat, audit[f"{own}backstop.bore"])


def _holding(audit, drives):
    if audit.get("brake.needed"):
        audit.true("brake: needed, and not listed", all(drive.brake for drive in drives))
    if audit.get("brake.standing_load", 0) > 0:
        standing = audit["brake.standing_load"] * drives[0].radius
        audit.within("brake: the standing load", standing * audit["brake.holding_factor"], audit["brake.torque"])


def _gears(audit, drive):
    own = drive.own
    audit.within(
        f"{drive.train}peak_torque: the greatest of the states", drive.peak, audit[f"{drive.train}peak_torque"]
    )
    if audit["drive.reducer"] != "gear-unit":
        return
    # A chain's losses lie on the gear unit where the motor drives, and help it where the load does.
    beyond, loss = audit.get("chain.actual_ratio", 1), audit.get("chain.efficiency", 1)
    lowering = "starting.overrun" in audit
    rating = audit.get(f"{own}gear_unit.torque", audit[f"{own}gear_unit.required_torque"])
    running = drive.states["running"] / beyond * (loss if lowering else 1 / loss)
    audit.within(f"{own}gear_unit: running", running * audit["gear_unit.service_factor"], rating)
    known = f"{own}gear_unit.peak_torque" in audit
    allowed = audit[f"{own}gear_unit.{'peak_torque' if known else 'required_peak_torque'}"]
    if known and audit.values[f"{own}gear_unit.peak_torque"]["origin"] != "given":
        audit.within(f"{own}gear_unit: allowed peak", allowed, BRIEFLY * rating)
    for state, torque in drive.states.items():
        driving = state in ("starting", "stalled")
        audit.within(f"{own}gear_unit: peak, {state}", torque / beyond * (1 / loss if driving else loss), allowed)
    heat = audit.get(f"{own}gear_unit.thermal_power", audit[f"{own}gear_unit.required_thermal_power"])
    audit.within(f"{own}gear_unit: thermal power", drive.duty * (1 - drive.slip), heat)
    if drive.hung:
        audit.true(f"{own}gear_unit: on the shaft, behind a chain", not drive.chained)
        arm = audit[f"{own}gear_unit.torque_arm"]
        audit.within(f"{own}torque_arm: force", drive.peak / arm, audit[f"{own}gear_unit.arm_force"])
        motor = audit.get(f"{own}motor.mass", 0) + audit.get(f"{own}starting.fluid_coupling_mass", 0)
        audit.within(f"{own}gear_unit: the hung mass has the motor's", motor, audit[f"{own}gear_unit.hung_mass"])
        if f"{drive.pulley}.end_diameter" in audit:
            audit.same(f"{own}gear_unit: bore", audit[f"{drive.pulley}.end_diameter"], audit[f"{own}gear_unit.bore"])


def _coupling(audit, drive):
    own = drive.own
    audit.count(f"{own}coupling", 0 if drive.hung or drive.chained else drive.motors)
    if f"{own}coupling" not in audit.parts:
        return
    rating = audit.get(f"{own}coupling.torque", audit[f"{own}coupling.required_torque"])
    full_load = max(drive.states["running"], drive.rated * drive.ratio * drive.efficiency)
    audit.within(f"{own}coupling: at full load", full_load * audit["coupling.service_factor"], rating)
    if audit.listed(f"{own}coupling"):
        audit.within(f"{own}coupling: peak", drive.peak, audit.get(f"{own}coupling.peak_torque", BRIEFLY * rating))
    else:
        stated = {"var": f"{drive.train}peak_torque"} in audit.parts[f"{own}coupling"]["ratings"]
        audit.true(f"{own}coupling: its specification lacks the peak", stated or drive.peak <= BRIEFLY * rating)
    if f"{own}coupling.greatest_bore" in audit:
        for shaft in (f"{drive.pulley}.end_diameter", f"{drive.train}output_shaft"):
            if shaft in audit:
                audit.within(
                    f"{own}coupling: greatest bore, {shaft}", audit[shaft], audit[f"{own}coupling.greatest_bore"]
                )
                audit.within(f"{own}coupling: least bore, {shaft}", audit[f"{own}coupling.least_bore"], audit[shaft])


def _chain(audit, drive):
    audit.count("chain", int(drive.chained))
    if not drive.chained:
        return
    pull = drive.peak / (audit["chain.large_diameter"] / 2)
    audit.within("chain: peak pull", pull, audit["chain.breaking_load"] * audit["chain.strands"])
    for size, shaft in (("small", "drive.output_shaft"), ("large", "drive_pulley.end_diameter")):
        # The hub must clear the chain's plates, which are about a pitch high.
        room = audit[f"chain.{size}_diameter"] - audit["chain.pitch"]
        audit.within(f"chain: bore of the {size} sprocket", audit.get(shaft, 0), room)


# Pulleys


class Shaft:
    """A stepped beam on two bearings, cut into elements. x runs from bearing A, and loads are (x, force) pairs."""

    ELEMENTS = 8  # between neighbouring steps, loads and bearings

    def __init__(self, steps, span, modulus):
        self.steps, self.span, self.modulus = steps, span, modulus

    def diameter(self, x):
        """At a step, the thinner side."""
        return min(diameter for start, end, diameter in self.steps if start - 1e-9 <= x <= end + 1e-9)

    def mass(self):
        return sum(STEEL * math.pi / 4 * diameter**2 * (end - start) for start, end, diameter in self.steps)

    def reactions(self, loads):
        at_b = sum(force * x for x, force in loads) / self.span
        return sum(force for _x, force in loads) - at_b, at_b

    def moment(self, loads, x):
        at_a, at_b = self.reactions(loads)
        return -sum(force * (x - at) for at, force in [*loads, (0, -at_a), (self.span, -at_b)] if at < x)

    def bend(self, loads, where):
        """The slope and the deflection at a place between the bearings."""
        marks = {0, self.span, where, *(x for x, _force in loads), *(start for start, _end, _diameter in self.steps)}
        slope = deflection = 0
        found = (0, 0)
        for left, right in pairwise(sorted(x for x in marks if 0 <= x <= self.span)):
            size = (right - left) / self.ELEMENTS
            stiffness = self.modulus * math.pi / 64 * self.diameter((left + right) / 2) ** 4
            curvatures = [-self.moment(loads, left + size * node) / stiffness for node in range(self.ELEMENTS + 1)]
            for first, second in pairwise(curvatures):
                deflection += slope * size + (2 * first + second) * size**2 / 6
                slope += (first + second) * size / 2
            if right == where:
                found = slope, deflection
        tilt = deflection / self.span  # which brings bearing B back onto its seat
        return found[0] - tilt, found[1] - tilt * where


class Pulley:
    def __init__(self, audit, name, drive):
        self.audit, self.name, self.drive = audit, name, drive
        span, shoulder, outside = self["bearing_centres"], self["journal_length"], self["journal_end"]
        steps = [
            (-outside, shoulder, self["journal_diameter"]),
            (shoulder, span - shoulder, self["shaft_diameter"]),
            (span - shoulder, span + outside, self["journal_diameter"]),
        ]
        self.radius = drive.radius if drive else self["diameter"] / 2
        self.twin = bool(drive) and drive.motors == 2
        if drive:
            steps.append((-outside - self["end_length"], -outside, self["end_diameter"]))
        far = "end" if self.twin else "far_end"
        if self.get(f"{far}_diameter"):
            steps.append((span + outside, span + outside + self[f"{far}_length"], self[f"{far}_diameter"]))
        self.shaft = Shaft(steps, span, audit["pulley_shafts.modulus"])
        self.hubs = (self["hub_offset"], self["hub_offset"] + self["hub_spacing"])

    def __getitem__(self, name):
        return self.audit[f"{self.name}.{name}"]

    def get(self, name, default=0):
        return self.audit.get(f"{self.name}.{name}", default)

    def within(self, what, *amounts):
        self.audit.within(f"{self.name}: {what}", *amounts)

    def same(self, what, *amounts):
        self.audit.same(f"{self.name}: {what}", *amounts)

    def overhung(self, torque):
        """The load on a drive end, where its train gives this torque."""
        audit, drive = self.audit, self.drive
        if drive and drive.hung:
            weight = audit[f"{drive.own}gear_unit.hung_mass"] * GRAVITY
            return weight + torque / audit[f"{drive.own}gear_unit.torque_arm"]
        return 1.15 * torque / (audit["chain.large_diameter"] / 2) if drive and drive.chained else 0

    def loads(self, resultant, torque):
        """The belt's load and each overhung one. Their directions are free, so the sizes of their effects add."""
        sets = [[(hub, resultant / 2) for hub in self.hubs]]
        if force := self.overhung(torque):
            ends = [-self["overhang"], self.shaft.span + self["overhang"]]
            sets += [[(x, force)] for x in ends[: 1 + self.twin]]
        return sets

    def moment(self, sets, x):
        return sum(abs(self.shaft.moment(loads, x)) for loads in sets)

    def reaction(self, sets):
        return max(sum(abs(self.shaft.reactions(loads)[side]) for loads in sets) for side in (0, 1))


def _pulley(audit, name, drive):
    pulley = Pulley(audit, name, drive)
    number = 2 if name in ("bend_pulley", "tripper_pulley") else 1
    if name == "turn_pulley":  # one for each tandem, and two for a drive in the return run
        ends = _positions(audit)
        number = sum(ends.count(end) == 2 for end in ("head", "tail")) + 2 * ends.count("return")
    if name == "further_pulley":
        number = sum(f"pulleys.{each}.at" in audit for each in range(1, 20))
    if name in ("snub_pulley", "tail_pulley"):  # as many as the layout has
        number = max(1, audit.parts.get(name, {}).get("quantity", 0))
    audit.count(name, number)
    for part in ("bearing", "sleeve", "housing"):
        audit.count(f"{name}.{part}", 2 * number)
    audit.count(f"{name}.locking_assembly", 2 * number if pulley["shaft_diameter"] > 0.0399 else 0)
    _layout(pulley)
    _sleeve(pulley)
    _resultant(pulley)
    if drive:
        _ends(pulley)
    _strength(pulley)


def _layout(pulley):
    audit, span = pulley.audit, pulley["bearing_centres"]
    # Further drives have the first one's face. Where no face is known, it reaches at least over the hubs.
    face = pulley.get("face_width") or audit.get("drive_pulley.face_width")
    if face:
        pulley.within("belt against face", audit.get("belt.width", 0) + 0.02, face)
    face = face or pulley["hub_spacing"] + pulley.get("locking_length")
    shell, housing = (span - face) / 2, pulley["housing_width"] / 2
    pulley.same("symmetry", 2 * pulley["hub_offset"] + pulley["hub_spacing"], span)
    pulley.within("journal against body", pulley["journal_diameter"], pulley["shaft_diameter"])
    for end in ("end", "far_end"):
        pulley.within(f"{end} against journal", pulley.get(f"{end}_diameter"), pulley["journal_diameter"])
    pulley.within("housing against fillet", housing + pulley["fillet_radius"], pulley["journal_length"])
    pulley.within("housing against the journal's end", housing, pulley["journal_end"])
    pulley.within("housing against shell", housing + 0.005, shell)
    pulley.within("body against shell", 1.5 * pulley["shaft_diameter"], 2 * pulley.radius)
    half = pulley.get("locking_length") / 2
    pulley.within("hub on the body", pulley["journal_length"] + half, pulley["hub_offset"])
    pulley.within("hub within the shell", shell + half, pulley["hub_offset"])
    pulley.within("hubs apart", 2 * half, pulley["hub_spacing"])
    pulley.same("mass of the shaft", pulley.shaft.mass(), pulley["shaft_mass"], 0.01)
    if audit.listed(f"{pulley.name}.locking_assembly"):
        pulley.same("bore of the locking assembly", pulley["shaft_diameter"], pulley["locking_bore"])
        # Lamé's thick cylinder.
        strength, pressure = (
            audit["pulley_shafts.hub_yield"],
            audit["pulley_shafts.hub_shape_factor"] * pulley["hub_pressure"],
        )
        hub = pulley["locking_diameter"] * math.sqrt((strength + pressure) / max(strength - pressure, 1))
        pulley.within("wall of the hub", hub, pulley["hub_outside_diameter"])
        pulley.within("hub against shell", hub, 2 * pulley.radius)


def _sleeve(pulley):
    pulley.same("journal against sleeve", pulley["journal_diameter"], pulley["seat_diameter"])
    bearing = re.match(r"2\d\d(\d\d|/\d+)", pulley.get("bearing", ""))
    if not bearing:
        return
    # ISO 15 gives the bearing's bore by its last two figures, and ISO 2982 the shaft that its sleeve takes.
    size = bearing[1]
    bore = int(size[1:]) if "/" in size else 5 * int(size)
    walls = next(walls for most, walls in ((65, 5), (120, 10), (150, 15), (420, 20), (math.inf, 30)) if bore <= most)
    pulley.same("journal against the bearing's bore", (bore - walls) / 1000, pulley["journal_diameter"])
    for part in ("sleeve", "housing"):
        named = re.search(rf"{size}(?!\d)", pulley.get(part, size))
        pulley.audit.true(f"{pulley.name}: the {part} is of another size than the bearing", named)


def _positions(audit):
    return [audit.get("drive.position"), *(audit.get(f"drives.{each}.position") for each in range(2, 5))]


def _path(audit):
    """What a tripper, a reversing belt, a drive in the return run and a winch each need beside the usual parts."""
    ends, is_winch = _positions(audit), audit.get("drive.take_up") == "winch"
    if "idlers.carry_pitch" not in audit or audit.get("method") == "light-belt":
        return
    idle_ends = sum(name in audit.parts for name in ("tail_pulley", "head_pulley"))
    audit.true("path: a pulley at each end", idle_ends + ("head" in ends) + ("tail" in ends) == 2)
    audit.true("path: a tripper's pulleys", ("tripper.lift" in audit) == ("tripper_pulley" in audit.parts))
    audit.true("path: further pulleys", ("pulleys.1.at" in audit) == ("further_pulley" in audit.parts))
    if "take_up.at" in audit:
        audit.true("path: a take-up's loop", {"take_up_pulley", "bend_pulley"} <= set(audit.parts))
    if audit.get("drive.reversible"):
        lifts = [audit[name] for name in audit.values if re.fullmatch(r"route\.(sections\.\d+\.)?lift", name)]
        audit.true("path: no backstop if it reverses", not any(name.endswith("backstop") for name in audit.parts))
        audit.true("path: a brake if it is inclined", "brake" in audit.parts or not any(lifts))
        audit.count("cleaner", 2)
        audit.count("loading", 4)
    if is_winch:
        audit.true("path: a winch has no counterweight", "take_up.counterweight" not in audit)
        audit.within("path: the winch's brake", 2 * audit["take_up.tension"], audit["take_up.peak_force"])
    if lift := audit.get("tripper.lift"):
        radius, slope = audit["tripper.radius"], audit["tripper.slope"]
        turn = min(slope, math.acos(max(1 - lift / radius, -1)))
        straight = (lift - radius * (1 - math.cos(turn))) / math.tan(slope)
        audit.within("path: room before the tripper", radius * math.sin(turn) + straight, audit["tripper.start"])
        running = (
            audit["tripper_pulley.carry_tension"]
            - (audit["belt.line_mass"] + audit["material.line_mass"] * 1.06) * GRAVITY * lift
        )
        if not audit["tripper.hold_down"]:
            audit.within("path: lift-off before the tripper", running, audit["belt.line_mass"] * GRAVITY * radius)


def _resultant(pulley):
    """The recorded loads against the tensions on either side. The weight may help or hinder."""
    audit, drive = pulley.audit, pulley.drive
    pulley.within("running load against the recurring", pulley["load"], pulley["cyclic_load"], 0.001)
    pulley.within("recurring load against the peak", pulley["cyclic_load"], pulley["peak_load"], 0.001)
    wrap = _wrap(audit, drive) if drive else pulley.get("wrap", math.pi)
    for state in ("", "cyclic_"):
        if first := pulley.get(f"{state}carry_tension"):
            second = pulley.get(f"{state}return_tension", first)
            pull = math.sqrt(first**2 + second**2 - 2 * first * second * math.cos(wrap))
            weight = (pulley.get("mass") or audit["drive_pulley.mass"]) * GRAVITY
            pulley.within(f"{state}load against the tensions", pull - weight, pulley[f"{state}load"])


def _wrap(audit, drive):
    return audit.get(f"drives.{drive.number}.wrap", audit["drive.wrap"])


def _ends(pulley):
    drive, diameter, length = pulley.drive, pulley["end_diameter"], pulley["end_length"]
    seat = (3 if drive.hung else 1.5) * diameter
    seats = (drive.backstop, drive.brake).count("pulley")
    inner = seats * 1.5 * diameter if pulley.twin else 0  # between the bearing and the drive
    pulley.within("seats on the drive end", inner + seat, length)
    if pulley.get("far_end_diameter"):
        pulley.within("seats on the free end", seats * 1.5 * pulley["far_end_diameter"], pulley["far_end_length"])
        pulley.audit.true(f"{pulley.name}: a free end with nothing on it", seats)
        pulley.audit.true(f"{pulley.name}: a free end and two motors", not pulley.twin)
    if drive.hung or drive.chained:
        pulley.within("overhang of the seat's middle", pulley["journal_end"] + inner + seat / 2, pulley["overhang"])
        pulley.within("overhung load on the shaft", pulley["overhang"], pulley["journal_end"] + length)


def _fatigue(pulley, what, diameter, moment, torque, notch):
    """AS 1403's formula for a torque that reverses. Its 10 stands for 32/π."""
    audit = pulley.audit
    factors = audit["pulley_shafts.size_factor"] * audit[f"pulley_shafts.{notch}_factor"]
    stress = 10 * factors * math.sqrt(moment**2 + 0.75 * torque**2) / diameter**3
    allowed = audit["pulley_shafts.endurance_limit"] / audit["pulley_shafts.fatigue_safety"]
    pulley.within(f"fatigue at {what}", stress, allowed, 0.001)


def _yielding(pulley, what, diameter, moment, torque):
    stress = 32 / math.pi * math.sqrt(moment**2 + 0.75 * torque**2) / diameter**3
    pulley.within(f"yield at {what}", stress, pulley.audit["pulley_shafts.allowable_peak"], 0.001)


def _strength(pulley):
    audit, drive = pulley.audit, pulley.drive
    running = recurring = peak = 0  # of one train
    far = far_peak = 0  # of a backstop or a brake on the shaft
    if drive:
        # The loop knows more starts and stops than the one that is worked here, so its torque counts if greater.
        pulley.within("recurring torque", drive.recurring * drive.motors, pulley["cyclic_torque"], 0.01)
        running, recurring = (
            drive.states["running"],
            max(drive.states["running"], pulley["cyclic_torque"] / drive.motors),
        )
        peak = drive.peak
        far = max(drive.braked, drive.standing if drive.backstop == "pulley" else 0)
        far_peak = max(drive.braked, drive.held if drive.backstop == "pulley" else 0)
        pulley.within("peak torque", peak * drive.motors, pulley["peak_torque"])
        pulley.within(
            "peak torque of what holds",
            far_peak,
            pulley.get("end_peak_torque" if pulley.twin else "far_end_peak_torque"),
        )
    motors = drive.motors if drive else 0
    steady = pulley.loads(pulley["load"], running)
    cyclic = pulley.loads(pulley["cyclic_load"], recurring)
    most = pulley.loads(pulley["peak_load"], peak)
    _bearings(pulley, steady, cyclic, most)
    _body(pulley, steady, running * motors)
    span, shoulder, outside = pulley.shaft.span, pulley["journal_length"], pulley["journal_end"]
    # With two motors, a backstop or a brake sits beside either of them.
    sides = (
        [(recurring, peak), (far, far_peak)] if not pulley.twin else [(max(recurring, far), max(peak, far_peak))] * 2
    )
    for side, (torque, peak_torque), place in zip("AB", sides, (lambda x: x, lambda x: span - x), strict=True):
        sections = [("shoulder", shoulder), ("seat", 0)]
        if torque or peak_torque:
            sections.append(("keyway", -outside))
        for notch, x in sections:
            at, what = place(x), f"{notch} {side}"
            _fatigue(pulley, what, pulley.shaft.diameter(at), pulley.moment(cyclic, at), torque, notch)
            _yielding(pulley, what, pulley.shaft.diameter(at), pulley.moment(most, at), peak_torque)
    if "pulley_shafts.fatigue" not in audit.open_items:
        moment = max(pulley.moment(cyclic, hub) for hub in pulley.hubs)
        _fatigue(pulley, "a hub", pulley["shaft_diameter"], moment, recurring * motors, "hub")
    _hub(pulley, "the peak", most, max(peak * motors, far_peak))
    if drive:
        _jam(pulley)


def _hub(pulley, state, sets, torque):
    moment = max(pulley.moment(sets, hub) for hub in pulley.hubs)
    _yielding(pulley, f"a hub, at {state}", pulley["shaft_diameter"], moment, torque)
    if f"{pulley.name}.locking_assembly" in pulley.audit.parts:
        rating = pulley.get("locking_torque") or pulley["required_locking_torque"]
        pulley.within(f"locking assembly, at {state}", math.hypot(torque, 2 * moment), rating, 0.001)
        pulley.within(f"bending of the locking assembly, at {state}", moment, pulley["locking_share"] * rating, 0.001)


def _jam(pulley):
    """A motor stalls against the belt, so the belt pulls back: as hard as the motor does, or until it slips.

    This is worked for one driven pulley at the head, whose slack side a counterweight holds.
    """
    audit, drive = pulley.audit, pulley.drive
    held = (
        audit.get("drive.take_up") == "gravity" and audit.get("take_up.position") == audit["drive.position"] == "head"
    )
    if not held or drive.share < 1 or not pulley.get("return_tension"):
        return
    slack, wrap = audit["take_up.tension"], _wrap(audit, drive)
    grip = math.exp(audit["drive.friction"] * wrap) if "drive.friction" in audit else 1 + 1 / audit["drive.wrap_factor"]
    tight = min(slack + drive.stall * drive.motors / drive.radius, slack * grip)
    torque = (tight - slack) * drive.radius
    sets = pulley.loads(math.sqrt(tight**2 + slack**2 - 2 * tight * slack * math.cos(wrap)), torque / drive.motors)
    _hub(pulley, "a jam", sets, torque)
    at = pulley["journal_length"]
    _yielding(
        pulley, "a shoulder, at a jam", pulley["journal_diameter"], pulley.moment(sets, at), torque / drive.motors
    )
    if pulley.get("housing_capacity"):
        pulley.within("housing, at a jam", pulley.reaction(sets), BRIEFLY * pulley["housing_capacity"])


def _bearings(pulley, steady, cyclic, most):
    audit, load = pulley.audit, pulley.reaction(steady)
    # The record's overhung load is that at the design speed. The life is held to the one at the actual speed.
    pulley.within("bearing's load", load, pulley["bearing_load"], 0.05)
    turning = audit["belt.actual_speed"] / pulley.radius / (2 * math.pi)
    life = 1e6 * ((pulley.get("bearing_rating") or pulley["required_rating"]) / load) ** (10 / 3) / turning
    pulley.within("life of the bearings", audit["pulley_shafts.bearing_life"], life, 0.001)
    if pulley.get("housing_breaking_load"):
        iron = 1.8 if pulley["housing_iron"] == "spheroidal" else 1
        allowed = iron * pulley["housing_breaking_load"] / audit["pulley_shafts.housing_safety"]
        pulley.same("allowed load of the housing", allowed, pulley["housing_capacity"])
    else:
        allowed = pulley["housing_load"]
    pulley.within("housing, in service", pulley.reaction(cyclic), allowed, 0.001)
    pulley.within("housing, at the peak", pulley.reaction(most), BRIEFLY * allowed, 0.001)


def _body(pulley, steady, torque):
    audit, shaft = pulley.audit, pulley.shaft
    slope = max(sum(abs(shaft.bend(loads, hub)[0]) for loads in steady) for hub in pulley.hubs)
    pulley.within("slope at a hub", slope, audit["pulley_shafts.allowable_slope"], 0.001)
    # The recorded deflection is that under the belt alone, and has no limit: the slope has.
    pulley.same("deflection", abs(shaft.bend(steady[0], shaft.span / 2)[1]), pulley["deflection"], 0.01)
    moment = audit["pulley_shafts.bending_shock_factor"] * max(pulley.moment(steady, hub) for hub in pulley.hubs)
    combined = math.hypot(moment, audit["pulley_shafts.torsion_shock_factor"] * torque)
    modulus = math.pi / 16 * pulley["shaft_diameter"] ** 3
    pulley.within("shear of the body", combined / modulus, audit["pulley_shafts.allowable_shear"], 0.001)
    pulley.within("bending of the body", (moment + combined) / modulus, audit["pulley_shafts.allowable_bending"], 0.001)


# The belt


def _belt(audit, drives):
    if "belt.order_length" not in audit and "belt.length" not in audit:
        return
    sections = [audit[name] for name in audit.values if re.fullmatch(r"route\.sections\.\d+\.length", name)]
    runs = 2 * (sum(sections) or audit["route.length"])
    arcs = sum(drive.radius * _wrap(audit, drive) for drive in drives)
    across = 0  # of the pulleys that stand off the two runs
    for name in IDLE_PULLEYS:
        if name in audit.parts:
            size = audit.parts[name]["quantity"] * audit[f"{name}.diameter"]
            arcs += size / 2 * audit.get(f"{name}.wrap", math.pi)
            across += size * (name in ("bend_pulley", "take_up_pulley", "turn_pulley", "tripper_pulley"))
    if "belt.order_length" not in audit:  # a light belt comes endless
        audit.within("belt: endless length", runs + arcs, audit["belt.length"])
        return
    splices = math.ceil(audit["belt.endless_length"] / audit["belt.roll_length"])
    audit.within("belt: splices", splices, audit["belt.splices"])
    # A take-up's pulley hangs clear of its bend pulleys, and one splice is to spare.
    loop = audit.get("take_up_pulley.diameter", 0) + audit.get("bend_pulley.diameter", 0)
    loop += audit.get("tripper.lift", 0)  # which the belt comes down again
    least = runs + arcs + loop + (splices + 1) * audit["belt.splice_length"]
    audit.within("belt: length to order", least, audit["belt.order_length"])
    spare = 2 * audit["take_up.travel"] * ("take_up_pulley" in audit.parts) + 6 * across + 2
    spare += audit.get("tripper.lift", 0) / 4
    audit.within("belt: length to spare", audit["belt.order_length"] - least, spare)
