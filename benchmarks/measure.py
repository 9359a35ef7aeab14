"""Timing, and one line of the report."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Figure(NamedTuple):
    what: str
    value: float
    unit: str
    #: The measurements behind a ratio.
    detail: str = ""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def missed(self) -> bool:
        low = self.at_least is not None and self.value < self.at_least
        return low or (self.at_most is not None and self.value > self.at_most)

    def __str__(self) -> str:
        bounds = {">=": self.at_least, "<=": self.at_most}
        target = " ".join(f"{sign} {bound:g}" for sign, bound in bounds.items() if bound)
        verdict = "MISSED" if self.missed else "met" if target else ""
        figure = f"{self.value:7.3g} {self.unit:<4}"
        return f"{self.what:<58}{figure}{target:<8}{verdict:<8}{self.detail}".rstrip()


def side_by_side(*jobs: Callable[[], object], rounds: int = 7, calls: int = 1) -> list[float]:
    """The least seconds for one call of each job. They take turns, so that noise falls on all."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for number, job in enumerate(jobs):
            start = time.perf_counter()
            for _ in range(calls):
                job()
            best[number] = min(best[number], (time.perf_counter() - start) / calls)
    return best


def against(ours: float, theirs: float) -> str:
    """Two times, in a unit that suits the shorter."""
    scale, unit = (1e6, "µs") if min(ours, theirs) < 1e-3 else (1e3, "ms")
    return f"{scale * ours:,.1f} against {scale * theirs:,.1f} {unit}"
