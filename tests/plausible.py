"""Plausible models of every type, from a seed. They are sized by rules of thumb, as a first design would be."""

import itertools

import numpy as np

import bridgeseis as bs


def _spectrum(random):
    motion, ground = random.choice(["L1", "L2-I", "L2-II"]), random.choice(["I", "II", "III"])
    return {"code": "road_bridge", "motion": str(motion), "ground": str(ground)}


def _rule(random):
    post_yield = random.uniform(0.0, 0.1)
    rules = [bs.Clough(post_yield=post_yield), bs.Takeda(post_yield=post_yield), bs.Bilinear(post_yield=post_yield)]
    return rules[random.integers(3)]


def cable_stayed(seed):
    """200 to 1,100 m, with side spans of 0.36 to 0.47 of that, 3 to 40 stays a fan, springs, links and supports."""
    random = np.random.default_rng(seed)
    uniform = random.uniform
    span = uniform(200, 1100)
    side, size = span * uniform(0.36, 0.47), span / 600
    per_fan = int(np.clip(round(span / 2 / uniform(9, 30)), 3, 40))
    width = uniform(15, 30)
    plate = uniform(0.016, 0.024) * max(size, 1) ** 0.7
    deck = bs.Box(uniform(2.2, 3.4) * size**0.4, width, plate, uniform(0.012, 0.018), int(random.integers(2, 6)))
    girder = bs.Girder(width * uniform(8.5e3, 11.5e3), deck)
    deck_height, above = uniform(15, 45) * size**0.4, span * uniform(0.18, 0.25)
    wall = uniform(0.034, 0.05) * size**0.3
    shaft = bs.Box(uniform(6.3, 8.5) * size**0.7, uniform(4.2, 5.5) * size**0.5, wall, wall)
    tower = bs.Tower(deck_height + above, deck_height, above * uniform(0.2, 0.55), 108e3 * shaft.area, shaft)

    restraints = [
        {},
        {"end_springs": uniform(5e6, 25e6)},
        {"tower_springs": uniform(5e6, 25e6)},
        {"links": bs.TowerLinks(uniform(1.5, 8))},
        {"end_springs": uniform(5e6, 12e6), "tower_springs": uniform(5e6, 12e6), "spring_height": 0.8 * deck_height},
    ]
    supports = side * np.sort(random.choice(np.arange(2, 8), random.choice([0, 0, 1, 2]), replace=False)) / 10
    return bs.CableStayedBridge(
        span,
        side,
        girder,
        tower,
        bs.Stays(per_fan, safety_factor=uniform(1.7, 2.5)),
        intermediate_supports=supports + uniform(0, 5),
        spectrum=_spectrum(random),
        **restraints[random.integers(len(restraints))],
    )


def cable_stayed_with_devices(seed):
    """Half have dampers, and a third stoppers."""
    bridge, random = cable_stayed(seed), np.random.default_rng([seed, 1])
    uniform, weight, places = random.uniform, bridge.girder.weight * bridge.length, ["towers", "ends"]
    exponent, gap = random.choice([0.15, 0.3, 0.5, 1]), uniform(0.3, 1.5)
    dampers = {"coefficient": weight * uniform(0.01, 0.06), "exponent": exponent, "stiffness": weight * uniform(2, 20)}
    stoppers = {"gap": gap, "stiffness": uniform(1e8, 2e9), "yield_force": weight * uniform(0.1, 1)}
    return bridge.replace(
        dampers=dampers | {"at": places[seed // 2 % 2]} if seed % 2 else None,
        stoppers=stoppers | {"at": places[seed // 3 % 2]} if seed % 3 == 2 else None,
    )


def _profile(random, height, base, top):
    """One value, a taper, steps, a short heavy strut or a function."""
    level, strut = height * random.uniform(0.2, 0.8), random.uniform(1, 6)
    kinds = [
        base,
        [base, top],
        [(0, base), (level, base), (level, top), (height, top)],
        [(0, base), (level, top), (level, 6 * top), (level + strut, 6 * top), (level + strut, top), (height, top)],
        lambda x: base * (top / base) ** (x / height),
    ]
    return kinds[random.integers(len(kinds))]


def tower(seed):
    """60 to 300 m, under a tenth to a third of the buckling load of a tower with its top held."""
    random = np.random.default_rng(seed)
    uniform = random.uniform
    height = uniform(60, 300)
    rigidity, mass = 7e12 * (height / 200) ** 3 * uniform(0.6, 2), 45e3 * height / 200 * uniform(0.7, 1.4)
    taper = uniform(0.35, 1)
    return bs.SuspensionTower(
        height,
        _profile(random, height, rigidity, taper * rigidity),
        _profile(random, height, mass, taper**0.5 * mass),
        axial_force=uniform(0.1, 0.33) * 20 * taper * rigidity / height**2,
        cable_spring=3.3e8 * uniform(0.3, 3),
        top_mass=uniform(0, 3) * mass,
        spectrum=_spectrum(random),
    )


def girder(seed):
    """2 to 8 supports with periods of 0.3 to 2.5 s, and any mixture of bearings."""
    random = np.random.default_rng(seed)
    uniform = random.uniform
    count = int(random.integers(2, 9))
    masses, periods, coefficients = uniform([3e5, 0.3, 0.2], [1.5e6, 2.5, 0.7], (count, 3)).T
    piers = list(map(bs.Pier, masses, masses * (2 * np.pi / periods) ** 2, masses * coefficients * bs.G))
    stoppers = [bs.Stopper(*uniform([0.02, 2e8, 1e6], [0.15, 2e9, 1e7])) for _ in range(3)]
    kinds = [bs.Movable(), bs.Fixed(), *stoppers]
    bearings = [kinds[k] for k in random.integers(len(kinds), size=count - 1)]
    return bs.GirderBridge(piers, uniform(0.02, 0.1), bearings, hysteresis=_rule(random), spectrum=_spectrum(random))


def lumped(seed):
    """A chain of 1 to 6 masses on springs that may yield, with some stoppers and some dampers to the ground."""
    random = np.random.default_rng(seed)
    uniform = random.uniform
    masses, links = uniform(1e5, 1e6, random.integers(1, 7)), []
    for k in range(masses.size):
        below, carried = k - 1 if k else bs.GROUND, masses[k:].sum()
        stiffness = carried * (2 * np.pi / uniform(0.2, 1.5)) ** 2
        dashpot = 2 * uniform(0.02, 0.15) * np.sqrt(stiffness * masses[k])
        yielding = {"yield_force": carried * bs.G * uniform(0.15, 0.6), "hysteresis": _rule(random)}
        links.append(bs.Link(below, k, stiffness, dashpot=dashpot, **(yielding if uniform() < 0.6 else {})))
        if uniform() < 0.25:
            links.append(bs.Link(below, k, stiffness * uniform(3, 20), gap=uniform(0.03, 0.2)))
        if uniform() < 0.25:
            links.append(bs.Link(bs.GROUND, k, dashpot=masses[k] * uniform(0.2, 2)))
    return bs.LumpedModel(masses, links)


def _viaduct_pier(random, carried, rule):
    uniform = random.uniform
    height, top = uniform(6, 18), uniform(8e4, 2.5e5)
    force, dy = (carried + top) * bs.G * uniform(0.3, 0.7), height**2 * uniform(2.5e-4, 5e-4)
    sway, footing = force / dy * uniform(10, 40), uniform(1.5e5, 4e5)
    rocking, inertia = force / dy * height**2 * uniform(5, 20), footing * uniform(4, 9)
    foundation = bs.viaduct.Foundation(
        mass=footing,
        inertia=inertia,
        depth=uniform(0.5, 2.5),
        sway_stiffness=sway,
        rocking_stiffness=rocking,
        sway_dashpot=2 * uniform(0.05, 0.3) * np.sqrt(sway * footing),
        rocking_dashpot=2 * uniform(0.05, 0.3) * np.sqrt(rocking * inertia),
    )
    return bs.viaduct.Pier(
        height=height,
        mass=top,
        yield_force=force,
        yield_displacement=dy,
        hysteresis=rule,
        dashpot=2 * uniform(0.01, 0.04) * np.sqrt(force / dy * (carried + top)),
        axial_force=(carried + top) * bs.G * (uniform() < 0.8),
        foundation=foundation if uniform() < 0.7 else None,
    )


def _bearing(random, kind, ends, mass):
    uniform, parts, weight = random.uniform, bs.viaduct, mass * bs.G
    if kind == "isolator":
        soft = mass * (2 * np.pi / uniform(1.3, 2.5)) ** 2
        strength = weight * uniform(0.06, 0.15)
        return parts.Isolator(ends, stiffness=6.5 * soft, post_yield_stiffness=soft, characteristic_strength=strength)
    if kind in ("slider", "pendulum"):
        radius = uniform(1.5, 4) if kind == "pendulum" else None
        return parts.Slider(ends, friction=uniform(0.04, 0.15), weight=weight, slip=uniform(5e-4, 2e-3), radius=radius)
    stiffness = mass * (2 * np.pi / (uniform(0.7, 1.5) if kind == "rubber" else uniform(0.08, 0.15))) ** 2
    return parts.Elastic(ends, stiffness=stiffness, dashpot=0.06 * np.sqrt(stiffness * mass))


def _across_joint(random, ends, pounds):
    uniform, parts = random.uniform, bs.viaduct
    if not pounds:
        return []
    gap, stiffness = uniform(0.04, 0.15), uniform(3e8, 1.5e9)
    if {"A1", "A2"} & {*ends} and uniform() < 0.6:
        found = [parts.Backfill(ends, gap=gap, stiffness=uniform(1e8, 4e8), yield_force=uniform(2e6, 6e6))]
    else:
        lossy = {"initial_stiffness": 4 * stiffness, "yield_penetration": 0.001} if uniform() < 0.5 else {}
        found = [parts.Contact(ends, gap=gap, stiffness=stiffness, **lossy)]
    restrainer = parts.Restrainer(ends, gap=uniform(0.04, 0.12), stiffness=uniform(2e7, 8e7), yield_force=3e6)
    return found + [restrainer] * (uniform() < 0.5)


def viaduct(seed, takeda=True):
    """Up to six piers under one to seven decks, on any bearings. Half pound, and some have dampers or stoppers."""
    random = np.random.default_rng(seed)
    uniform, parts = random.uniform, bs.viaduct
    count, span = int(random.integers(1, 7)), uniform(3e5, 9e5)
    rules = [bs.Clough(post_yield=uniform(0.02, 0.1), unloading=0.4), bs.Clough(), bs.Bilinear()]
    rules += [bs.Takeda(), bs.Takeda(crack=(0.1, 0.3)), bs.Takeda(crack=(0.2, 0.4))] * takeda
    piers = [_viaduct_pier(random, span, rules[seed % len(rules)]) for _ in range(count)]
    seats = ["A1", *(f"P{k + 1}" for k in range(count)), "A2"]
    breaks = [0, *np.flatnonzero(uniform(size=count) < random.choice([0, 0.4, 1])) + 1, count + 1]
    decks, devices = [], []
    for number, (first, last) in enumerate(itertools.pairwise(breaks), 1):
        decks.append(parts.Deck(span * (last - first)))
        system = random.choice(["isolator", "rubber", "pendulum", "fixed"])
        for k in range(first, last + 1):
            ends, mass = (seats[k], f"D{number}"), span * (0.5 if k in (first, last) else 1)
            kind = system if system != "fixed" or k == max(first, 1) else "slider"
            devices.append(_bearing(random, kind, ends, mass))
            if kind != "fixed" and uniform() < 0.15:
                coefficient, exponent = mass * uniform(0.5, 2), random.choice([0.15, 0.3, 0.5, 1])
                devices.append(
                    parts.Damper(ends, coefficient=coefficient, exponent=exponent, stiffness=uniform(1e8, 8e8))
                )
            if kind != "fixed" and seed % 2 and uniform() < 0.2:
                gap, breaking = uniform(0.02, 0.1), uniform(0.01, 0.05)
                limits = {"yield_force": 5 * mass, "breaking_displacement": gap + breaking if uniform() < 0.5 else None}
                devices.append(parts.Stopper(ends, gap=gap, stiffness=uniform(1e8, 5e8), **limits))
    row = ["A1", *(f"D{k + 1}" for k in range(len(decks))), "A2"]
    for ends in itertools.pairwise(row):
        devices += _across_joint(random, ends, pounds=seed % 2)
    return bs.Viaduct(decks, piers, devices, spectrum=_spectrum(random))
