"""What Chen et al. print."""

from collections.abc import Mapping

from ..models.two_level_credit import TwoLevelCredit
from .table import Misprint, Paper, Table, sign

EXAMPLE = TwoLevelCredit(
    demand=5000, order_cost=10, unit_cost=0.5, price=2.5, holding_cost=0.5,
    earn_rate=0.05, charge_rate=0.08, credit_period=1 / 3, customer_credit_period=1 / 12,
)  # fmt: skip


def _row(row: Mapping[str, str]) -> list[float | str]:
    model = EXAMPLE.replace(earn_rate=float(row["Ie"].removesuffix("%")) / 100)
    rule = model.paper_rule()
    long_cycle = next(piece for piece in model.pieces() if piece.name == "TRC1")
    return [
        sign(long_cycle.cost.inverse),
        *map(sign, model.deltas()),
        rule.case,
        rule.regime.replace("TRC", "T"),
        rule.order_quantity,
        model.classical().solve().order_quantity,
        model.compare_with_classical().case,
    ]


SECTION_4 = Table(
    name="Section 4",
    title="The nail cutters, at two rates of interest earned",
    inputs=["Ie"],
    columns=["convexity", "Δ1", "Theorem 1", "T* is", "Q2*", "Q4*", "Theorem 2"],
    printed="""
        5%   <0 <0  B  T2  400.00  430.33  a2
        10%  <0 <0  B  T2  365.15  430.33  a2
    """,
    compute=_row,
    note="The paper gives these in running text. Convexity is the sign of 2A + D(M-N)^2(c Ic - p Ie).",
)

PAPER = Paper(
    order=3,
    authors="Chen et al.",
    subject="two-level credit",
    tables=[SECTION_4],
    misprints=[
        Misprint(
            "Theorem 2, cases (a1) and (a3)",
            "Neither can occur: the premise of part (A) already forces $pI_e > cI_c$.",
        ),
        Misprint(
            "Reference 18",
            "The volume and pages given for Teng and Goyal (2007) are those of Teng (2002). The "
            "paper's summary has volume 58, pages 1252–1255.",
        ),
    ],
)
