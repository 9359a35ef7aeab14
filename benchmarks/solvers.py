"""The solvers, against scipy, bare numpy and stockpyl."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar
from stockpyl.eoq import economic_order_quantity

from tradecredit import CashDiscount, ClassicEOQ

from .measure import Figure, against, side_by_side
from .scenarios import scenarios

MILLION = 10**6
HUANG: dict[str, Any] = {
    "demand": 3000, "order_cost": 300, "unit_cost": 30, "price": 60, "holding_cost": 1,
    "earn_rate": 0.1, "charge_rate": 0.2,
    "discount": 0.1, "discount_period": 0.05, "credit_period": 0.1,
}  # fmt: skip


def by_search(**options: float) -> float:
    """What a user of scipy would write: a plain function with no checks, searched twice."""
    numbers: Iterable[float] = HUANG.values()
    D, A, c, p, h, Ie, Ic, r, M1, M2 = numbers

    def cost(T: float, M: float, paid: float) -> float:
        base = A / T + h * D * T / 2 + paid * D
        if T <= M:
            return base - p * Ie * D * (M - T / 2)
        return base + D * (paid * Ic * (T - M) ** 2 - p * Ie * M**2) / (2 * T)

    found = (
        minimize_scalar(cost, bounds=(1e-6, 5), args=option, method="bounded", options=options)
        for option in ((M1, c * (1 - r)), (M2, c))
    )
    return float(min(found, key=lambda result: result.fun).x)


def one_model() -> Iterator[Figure]:
    def solve() -> float:
        return float(CashDiscount(**HUANG).solve().cycle_time)

    printed = partial(by_search, xatol=1e-7)
    assert round(printed(), 7) == round(solve(), 7)
    jobs = solve, CashDiscount(**HUANG).pieces, printed, by_search
    ours, pieces, same, loose = side_by_side(*jobs, rounds=100, calls=50)
    what = "One CashDiscount, faster than scipy"
    yield Figure(f"{what} to seven decimals", same / ours, "x", against(ours, same), at_least=15)
    yield Figure(f"{what} at its default", loose / ours, "x", against(ours, loose), at_least=15)
    yield Figure("  of which making the cost pieces", 100 * pieces / ours, "%")


def against_numpy() -> Iterator[Figure]:
    given = scenarios(CashDiscount, MILLION)
    A, D, h = given["order_cost"], given["demand"], given["holding_cost"]
    build = partial(CashDiscount, **given)

    def formula() -> Any:
        return np.sqrt(2 * A / (D * h))

    ours, built, bare = side_by_side(lambda: build().solve(), build, formula, rounds=15)
    what = "A million CashDiscount, time over bare numpy"
    yield Figure(what, ours / bare, "x", against(ours, bare), at_most=20)
    yield Figure("  of which copying and checking the inputs", 100 * built / ours, "%")


def against_stockpyl() -> Iterator[Figure]:
    given = scenarios(ClassicEOQ, MILLION)
    given = {name: given[name] for name in ("order_cost", "holding_cost", "demand")}
    lists = [column.tolist() for column in given.values()]

    def loop() -> list[Any]:
        return [economic_order_quantity(*row) for row in zip(*lists, strict=True)]

    def solve() -> Any:
        return ClassicEOQ(**given).solve().order_quantity

    assert np.allclose(solve(), np.array(loop())[:, 0])
    ours, built, theirs = side_by_side(solve, partial(ClassicEOQ, **given), loop, rounds=15)
    what = "A million ClassicEOQ, faster than a stockpyl loop"
    yield Figure(what, theirs / ours, "x", against(ours, theirs), at_least=20)
    yield Figure("  of which copying and checking the inputs", 100 * built / ours, "%")


def import_time(line: str, cache: str) -> float:
    """In a new process. ``cache`` holds the compiled modules, whatever this machine's settings."""
    env = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
    code = f"from time import perf_counter as now; t = now(); {line}; print(now() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code], env=env))


def imports() -> Iterator[Figure]:
    lines = ["import tradecredit", "from tradecredit import CashDiscount", "import numpy"]
    with tempfile.TemporaryDirectory() as cache:
        rounds = [[import_time(line, cache) for line in lines] for _ in range(15)]
    *times, theirs = map(min, zip(*rounds, strict=True))
    for line, ours in zip(lines, times, strict=False):
        yield Figure(f"{line}, over numpy", ours / theirs, "x", against(ours, theirs), at_most=0.5)


def figures() -> Iterator[Figure]:
    yield from one_model()
    yield from against_numpy()
    yield from against_stockpyl()
    yield from imports()
