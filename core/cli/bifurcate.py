"""`brote bifurcate`: the equilibria over a parameter's range, and where they change."""

import argparse
from typing import Any

from core.analysis import tables
from core.analysis.bifurcation import bifurcation_diagram
from core.analysis.diagram import Diagram
from core.analysis.grids import checked_parameter, usual_range
from core.cli.analysis_options import add_day_option, note_day
from core.cli.output import add_json_or_table, add_out_option, emit, json_bytes, tell
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.cli.values import number, typed_name
from core.csv_output import columns_csv
from core.i18n import tr

_TABLES = {"branches": tables.branch_columns, "points": tables.point_columns, "eigenvalues": tables.locus_columns}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Follow the equilibria as one parameter varies, and locate their bifurcations.")
    add_scenario_options(parser)
    add = parser.add_argument
    add("--vary", type=typed_name, required=True, metavar="NAME", help=tr("the parameter to vary"))
    add("--range", nargs=2, type=number, metavar=("LOW", "HIGH"), help=tr("its range (default: around its value)"))
    add_day_option(parser)
    add_json_or_table(parser, list(_TABLES))
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    scenario = chosen_scenario(options)
    low, high = options.range or usual_range(scenario, checked_parameter(scenario, options.vary))
    diagram = bifurcation_diagram(scenario, options.vary, low, high, note_day(scenario, options.day))
    tell(warnings=diagram.warnings)
    emit(json_bytes(_report(diagram)) if options.json else columns_csv(_TABLES[options.table](diagram)), options.out)


def _report(diagram: Diagram) -> dict[str, Any]:
    names = list(diagram.dynamics.model.compartments)
    return {
        "parameter": diagram.name,
        "backward": diagram.backward,
        "points": [
            {
                "type": point.type,
                "value": point.value,
                "state": dict(zip(names, point.state, strict=True)),
                "period": point.period,
                "backward": point.backward,
            }
            for point in diagram.points
        ],
        "branches": [
            {
                "disease_free": branch.disease_free,
                "values": branch.values,
                "states": dict(zip(names, branch.states.T, strict=True)),
                "stable": branch.stable,
            }
            for branch in diagram.branches
        ],
    }
