"""What Huang (2004) prints."""

from collections.abc import Mapping

from ..models.cash_discount import CashDiscount
from .table import Misprint, Paper, Table, sign

EXAMPLE = CashDiscount(
    demand=3000, order_cost=300, unit_cost=30, price=60, holding_cost=1,
    earn_rate=0.1, charge_rate=0.2, discount=0.1, discount_period=0.05, credit_period=0.1,
)  # fmt: skip


def _row(row: Mapping[str, str]) -> list[float | str]:
    model = EXAMPLE.replace(discount=float(row["r"]))
    earlier, note = model.uncorrected().paper_rule(), model.paper_rule()
    return [
        *map(sign, model.deltas()),
        earlier.regime.replace("TVC", "T"),
        earlier.cycle_time,
        model.cost(earlier.cycle_time, earlier.option),
        note.regime.replace("TVC", "T"),
        note.cycle_time,
        note.cost,
        model.cost_penalty(),
    ]


TABLE_1 = Table(
    name="Table 1",
    title="The earlier model (H) and the corrected one, as the discount grows",
    inputs=["r"],
    columns=["Δ1", "Δ2", "H is", "H: T*", "H: TVC", "T* is", "T*", "TVC", "PCP"],
    printed="""
        0.1  <0 <0  T11 0.169031 83574.21  T11 0.1761125 83571.36  0.003408
        0.2  <0 <0  T11 0.169031 74498.77  T11 0.1842974 74486.77  0.016105
        0.3  <0 <0  T11 0.169031 65423.33  T11 0.1938973 65394.80  0.043633
        0.4  <0 <0  T11 0.169031 56347.89  T11 0.2053629 56294.01  0.095719
        0.5  <0 <0  T11 0.169031 47272.45  T11 0.2193741 47182.49  0.190672
        0.6  <0 <0  T11 0.169031 38197.01  T11 0.2370158 38057.56  0.366428
        0.7  <0 <0  T11 0.169031 29121.58  T11 0.2601511 28915.27  0.713486
        0.8  <0 <0  T11 0.169031 20046.14  T11 0.2923261 19749.35  1.502754
    """,
    compute=_row,
    note="H: TVC is the corrected cost at the earlier model's cycle time. PCP is in per cent.",
)

PAPER = Paper(
    order=1,
    authors="Huang",
    subject="cash discount",
    tables=[TABLE_1],
    misprints=[
        Misprint(
            "Equations (19) and (20), and the heading of Table 1",
            "$I_c$ stands for $I_e$, the interest earned. The paper defines no $I_c$.",
            certain=False,
        ),
        Misprint(
            "Equation (11)",
            "It is labelled as a second derivative, but is the first derivative of $TVC_{21}$.",
            certain=False,
        ),
    ],
)
