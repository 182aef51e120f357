"""Seeded briefs of every kind of conveyor. All names are dotted, so that any one value can be changed."""

import random

from support.briefs import BULK_METHODS, RIGID, between, ordinary


def _bulk(chance, least=100, most=1500):
    return RIGID | {
        "method": chance.choice(BULK_METHODS),
        "duty.capacity": f"{between(chance, least, most):.0f} t/h",
        "material.density": f"{chance.uniform(900, 2000):.0f} kg/m^3",
        "material.max_slope": "18 deg",
    }


def _route(chance, shortest, longest, lowest, highest):
    length = between(chance, shortest, longest)
    return {"route.length": f"{length:.1f} m", "route.lift": f"{length * chance.uniform(lowest, highest):.2f} m"}


def _sections(chance, *slopes):
    return {
        f"route.sections.{number}.{name}": value
        for number, slope in enumerate(slopes, 1)
        for name, value in (("length", f"{between(chance, 60, 200):.0f} m"), ("slope", f"{slope:.1f} deg"))
    }


def _drives(chance, end, lowest, highest):
    ends = {"drives.1.position": end, "drives.2.position": end}
    return _bulk(chance, 800, 2000) | _route(chance, 400, 900, lowest, highest) | ends


def _feeder(chance):
    width = chance.uniform(0.35, 0.8)
    hopper = {
        "hopper.opening_width": f"{width:.2f} m",
        "hopper.opening_length": f"{width * chance.uniform(4, 6):.2f} m",
        "hopper.bin_width": "3.5 m",
        "hopper.half_angle": f"{chance.uniform(15, 25):.0f} deg",
        "hopper.internal_friction": "50 deg",
        "hopper.wall_friction": "20 deg",
    }
    return _bulk(chance, 20, 200) | _route(chance, 7, 14, 0, 0) | hopper


def _light(chance):
    goods = {"goods.mass": f"{between(chance, 50, 800):.0f} kg", "belt.width": f"{chance.choice([400, 600, 800])} mm"}
    return {"method": "light-belt"} | goods | _route(chance, 4, 30, 0, 0.1)


def _pull(chance):
    return {
        "method": "given-pull",
        "resistance.effective_pull": f"{between(chance, 1, 6):.1f} kN",
        "belt.speed": f"{chance.uniform(0.8, 1.8):.1f} m/s",
        "drive_pulley.diameter": f"{chance.choice([315, 400, 500])} mm",
    }


def _along(chance, brief, lowest, highest):
    return f"{float(brief['route.length'].split()[0]) * chance.uniform(lowest, highest):.1f} m"


def _tripper(chance):
    brief = _bulk(chance) | _route(chance, 150, 500, -0.01, 0.03) | {"tripper.lift": f"{chance.uniform(2, 7):.1f} m"}
    brief["tripper.start"] = _along(chance, brief, 0.4, 0.6)
    return brief | ({"tripper.end": _along(chance, brief, 0.8, 0.97)} if chance.random() < 0.7 else {})


def _reversing(chance):
    routes = (
        _route(chance, 15, 250, 0, 0),
        _route(chance, 30, 250, -0.1, 0.12),
        _sections(chance, 0, chance.uniform(2, 7)),
    )
    return _bulk(chance) | chance.choice(routes) | {"drive.reversible": True}


def _stacker(chance):
    slopes = {
        "route.slope": f"{chance.uniform(10, 17):.1f} deg",
        "route.min_slope": f"{chance.uniform(-12, 4):.1f} deg",
    }
    return _bulk(chance) | slopes | {"route.length": f"{between(chance, 25, 70):.1f} m"}


def _stations(chance):
    """A drive, the take-up and further pulleys, each perhaps somewhere on the return run."""
    brief = _bulk(chance) | _route(chance, 80, 600, -0.08, 0.12)
    drive = {"drive.at": _along(chance, brief, 0.1, 0.95), "drive.wrap": f"{chance.choice([180, 200, 220])} deg"}
    second = {"drives.1.position": "head", "drives.2.at": _along(chance, brief, 0.2, 0.9)}
    take_up, wrap = {"take_up.at": _along(chance, brief, 0.05, 0.95)}, f"{chance.uniform(10, 90):.0f} deg"
    pulleys = {
        f"pulleys.{n}.{key}": each
        for n in (1, 2)
        for key, each in (("at", _along(chance, brief, 0.1, 0.9)), ("wrap", wrap))
    }
    return brief | chance.choice([drive, drive | take_up, take_up, second]) | chance.choice([{}, pulleys])


def _winch(chance):
    brief = _bulk(chance, 400) | _route(chance, 200, 900, -0.06, 0.08) | {"drive.take_up": "winch"}
    return brief | chance.choice([{}, {"take_up.at": _along(chance, brief, 0.1, 0.9)}])


def _combined(chance):
    brief = chance.choice([_stations, _winch])(chance)
    tripper = {"tripper.start": _along(chance, brief, 0.5, 0.6), "tripper.end": _along(chance, brief, 0.8, 0.95)}
    return brief | chance.choice([tripper | {"tripper.lift": "3 m"}, {"drive.reversible": True}])


PATHS = {
    "tripper": _tripper, "reversing": _reversing, "stacker": _stacker, "stations": _stations, "winch": _winch,
    "combined": _combined,
}  # fmt: skip
KINDS = {
    "ordinary": lambda chance: ordinary(chance.randrange(10**6)) | RIGID,
    "rising": lambda chance: _bulk(chance) | _route(chance, 30, 300, 0.08, 0.22),
    "falling": lambda chance: _bulk(chance) | _route(chance, 150, 400, -0.2, -0.12),
    "short": lambda chance: _bulk(chance, 30, 800) | _route(chance, 4, 12, 0, 0.15),
    "level then incline": lambda chance: _bulk(chance) | _sections(chance, 0, chance.uniform(6, 15)),
    "undulating": lambda chance: _bulk(chance) | _sections(chance, *(way * chance.uniform(2, 7) for way in (1, -1, 1))),
    "elastic": lambda chance: _bulk(chance, 500) | _route(chance, 400, 800, -0.02, 0.08) | {"study.dynamics": True},
    "two drives": lambda chance: _drives(chance, "head", 0.05, 0.12),
    "two braking drives": lambda chance: _drives(chance, "tail", -0.16, -0.12),
    "feeder": _feeder,
    "light": _light,
    "light bulk": lambda chance: _bulk(chance, 20, 60) | _route(chance, 8, 40, 0, 0.1) | {"method": "light-belt"},
    "pull": lambda chance: _pull(chance) | {"v_belt.ratio": 2, "chain.ratio": 2},
    "reducer": lambda chance: _pull(chance) | {"drive.reducer": chance.choice(["spur", "helical"])},
}  # fmt: skip


def seeded(kind, seed):
    return (KINDS | PATHS)[kind](random.Random(f"{kind} {seed}"))
