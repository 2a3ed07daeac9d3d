"""`bounds` against a linear programme that shares nothing with it."""

import csv
import io
import math
import random
import unittest

import numpy
from harness import LIFEGRPC, run
from scipy.optimize import linprog


def programme(known):
    """The extremes of T(a) with s(a) = 1, where s(0) is free and the given survivals are shares of it."""
    shapes = known["concave"] + known["convex"]
    ages = sorted({0, known["from"], known["max"] or 0, *known["survival"], *known["expectancy"], *sum(shapes, ())})
    count = len(ages)
    unit = numpy.eye(2 * count)
    alive, lived = unit[:count], unit[count:]
    at_most_zero = []
    for i, (start, end) in enumerate(zip(ages, ages[1:])):
        width = end - start
        trapezoid = width * (alive[i] + alive[i + 1]) / 2
        at_most_zero += [alive[i + 1] - alive[i], width * alive[i + 1] - lived[i], lived[i] - width * alive[i]]
        at_most_zero += [trapezoid - lived[i] for a, b in known["concave"] if a <= start and end <= b]
        at_most_zero += [lived[i] - trapezoid for a, b in known["convex"] if a <= start and end <= b]
    if known["max"]:
        at_most_zero.append(lived[-1])
    for age, share in known["survival"].items():
        i, off = ages.index(age), known["survival_rounding"]
        at_most_zero += [alive[i] - (share + off) * alive[0], (share - off) * alive[0] - alive[i]]
    for age, years in known["expectancy"].items():
        i, off = ages.index(age), known["expectancy_rounding"]
        above = lived[i:].sum(axis=0)
        at_most_zero += [above - (years + off) * alive[i], (years - off) * alive[i] - above]

    first = ages.index(known["from"])
    extremes = []
    for sign in (1, -1):
        found = linprog(sign * lived[first:].sum(axis=0), at_most_zero, [0] * len(at_most_zero), [alive[first]], [1])
        extremes.append(sign * found.fun if found.status == 0 else math.inf)
    return extremes


def draw(chance, rounded):
    """Some facts about a random curve, which therefore agree."""
    ages = [0, *sorted(chance.sample(range(1, 90), chance.randint(2, 7)))]
    alive = [1.0]
    for _ in ages[1:]:
        alive.append(alive[-1] * (1 if chance.random() < 0.1 else chance.uniform(0.3, 1)))
    shares = [chance.random() for _ in ages[1:]]
    lived = [(b - a) * (t + share * (s - t)) for a, b, s, t, share in zip(ages, ages[1:], alive, alive[1:], shares)]
    lived.append(alive[-1] * chance.uniform(0, 10))

    def printed(value, digits):
        return round(value, digits) if rounded else value

    survival = {age: printed(s, 3) for age, s in zip(ages[1:], alive[1:]) if chance.random() < 0.7}
    bends = [(a, b, share) for a, b, share in zip(ages, ages[1:], shares) if chance.random() < 0.25]
    return {
        "from": chance.choice(ages),
        "max": ages[-1] + 10 if chance.random() < 0.4 else None,
        "survival": survival or {ages[1]: printed(alive[1], 3)},
        "expectancy": {age: printed(sum(lived[i:]) / alive[i], 1) for i, age in enumerate(ages)
                       if chance.random() < 0.35},
        "concave": [(a, b) for a, b, share in bends if share > 0.5],
        "convex": [(a, b) for a, b, share in bends if share < 0.5],
        "survival_rounding": 0.0005 if rounded else 0,
        "expectancy_rounding": 0.05 if rounded else 0,
    }


def ours(known):
    call = [LIFEGRPC, "bounds", "--from-age", known["from"], *(["--max-age", known["max"]] if known["max"] else [])]
    for name in ("survival", "expectancy"):
        call += [f"--{name}={age}={value!r}" for age, value in known[name].items()]
        call += [f"--{name}-rounding", known[f"{name}_rounding"]]
    for name in ("concave", "convex"):
        call += [f"--{name}={a}-{b}" for a, b in known[name]]
    row = next(csv.DictReader(io.StringIO(run(*call).stdout)))
    return [float(row[column] or "inf") for column in ("safe_lower", "safe_upper")]


class BoundsTest(unittest.TestCase):
    def test_the_bounds_are_those_of_the_linear_programme(self):
        chance = random.Random(2011)
        for case in range(400):
            known = draw(chance, rounded=case % 2 == 1)
            with self.subTest(known=known):
                (lower, upper), (least, most) = ours(known), programme(known)
                self.assertLessEqual(lower, least + 1e-6)
                self.assertGreaterEqual(upper, most - 1e-6)
                if not known["survival_rounding"]:
                    numpy.testing.assert_allclose([lower, upper], [least, most], rtol=1e-7, atol=1e-6)
