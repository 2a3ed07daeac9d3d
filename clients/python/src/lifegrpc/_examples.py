"""Something to try."""

import math

import pandas as pd

_AGES = [0, 1, *range(5, 95, 5)]
_DISTRICTS = {"North": 1.25, "Central": 1.0, "South": 0.85}
_SEXES = {"female": 0.8, "male": 1.25}


def districts() -> pd.DataFrame:
    """Made-up `deaths` and `exposure` by `district`, `sex` and `age`, from Siler's hazard. The last age is open."""
    rows = [
        (district, sex, age, *_counts(age, end, level * excess))
        for district, level in _DISTRICTS.items()
        for sex, excess in _SEXES.items()
        for age, end in zip(_AGES, [*_AGES[1:], 98])
    ]
    return pd.DataFrame(rows, columns=["district", "sex", "age", "deaths", "exposure"])


def _counts(age: int, end: int, level: float) -> tuple[int, int]:
    middle = (age + end) / 2
    rate = level * (0.012 * math.exp(-1.8 * middle) + 0.0002 + 0.00002 * math.exp(0.1 * middle))
    exposure = round(10_000 * (end - age) * math.exp(-(middle / 80) ** 6))
    return round(rate * exposure), exposure
