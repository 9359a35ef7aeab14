"""The ``tradecredit`` command."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence

from .core.parameters import ParameterError

_PLAN_OPTIONS = {
    "earn_rate": ("R", "yearly interest earned, for items without their own (default 5%%)"),
    "charge_rate": ("R", "yearly interest charged, for items without their own (default 12%%)"),
    "encoding": ("NAME", "a CSV file's encoding, such as cp1250, if the guess is wrong"),
    "sheet": ("NAME", "the sheet to read, if several hold items"),
}


def _say(text: str) -> None:
    """Print, even to a terminal or a pipe whose encoding lacks some of the characters."""
    encoding = sys.stdout.encoding or "utf-8"
    if not encoding.lower().startswith("utf"):
        text = text.replace("Δ", "D").encode(encoding, "replace").decode(encoding)
    print(text, flush=True)


def _tables(arguments: argparse.Namespace) -> None:
    from .papers import all_papers, paper

    papers = [paper(arguments.paper)] if arguments.paper else all_papers().values()
    _say("\n\n\n".join(map(repr, papers)))


def _plan(arguments: argparse.Namespace) -> None:
    from .catalogue import plan

    options = {name: getattr(arguments, name) for name in _PLAN_OPTIONS}
    result = plan(arguments.items, **{k: v for k, v in options.items() if v is not None})
    if arguments.output:
        result.write(arguments.output)
        _say("\n".join([*result.summary(), f"The plan is in {arguments.output}."]))
    else:
        _say(repr(result.table()))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tradecredit", description="How much to order, and when to pay, under trade credit."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    tables = commands.add_parser("tables", help="the papers' tables, printed beside computed")
    tables.add_argument(
        "paper",
        nargs="?",
        metavar="PAPER",
        help="a chapter (cash_discount) or its authors (huang); all papers if left out",
    )
    tables.set_defaults(run=_tables)

    plan = commands.add_parser(
        "plan", help="how much to order and when to pay, for a file of items"
    )
    plan.add_argument(
        "items",
        metavar="ITEMS",
        help="a CSV or xlsx file with the columns item, demand, order_cost, unit_cost, price, "
        "holding_cost (without interest) and terms, and optionally supply_rate, earn_rate and "
        "charge_rate",
    )
    plan.add_argument("-o", "--output", metavar="OUT", help="save the plan as OUT.csv or OUT.xlsx")
    for name, (metavar, text) in _PLAN_OPTIONS.items():
        plan.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=text)
    plan.set_defaults(run=_plan)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    gc.disable()  # it would search a long file's rows for cycles again and again, and find none
    try:
        arguments.run(arguments)
    except ParameterError as error:
        print(f"tradecredit: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # the reader, `head` for one, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    finally:
        gc.enable()
    return 0
