"""`brote map`: R0, the peak or the final size over a grid of two parameters."""

import argparse

from core.analysis.grids import Quantity, Varied
from core.analysis.parameter_map import parameter_map
from core.analysis.tables import map_columns
from core.cli.output import add_out_option, emit, tell
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.cli.values import number, reading_option, typed_name
from core.csv_output import columns_csv
from core.i18n import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Compute R₀, the peak or the final size over a grid of two parameters.")
    add_scenario_options(parser)
    add = parser.add_argument
    for axis in ("--x", "--y"):
        add(
            axis,
            required=True,
            nargs=3,
            metavar=("NAME", "LOW", "HIGH"),
            help=tr("what one axis varies, and its range"),
        )
    add("--quantity", choices=[str(each) for each in Quantity], default="r0", help=tr("what to compute (default r0)"))
    add("--points", type=int, metavar="N", help=tr("values on each axis (default 60, or 20 where runs are slow)"))
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    across, up = _varied("--x", *options.x), _varied("--y", *options.y)
    chart = parameter_map(chosen_scenario(options), Quantity(options.quantity), across, up, options.points)
    tell(warnings=chart.cautions)
    emit(columns_csv(map_columns(chart)), options.out)


def _varied(option: str, name: str, low: str, high: str) -> Varied:
    with reading_option(option):
        return Varied(typed_name(name), number(low), number(high))
