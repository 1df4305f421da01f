"""`brote scenarios`: plans of interventions, compared with the baseline."""

import argparse

from core.cli.output import add_json_or_table, add_out_option, emit, json_bytes, tell
from core.cli.plan_options import add_plan_options, add_watch_options, chosen_watch, compared_plans
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.csv_output import columns_csv
from core.i18n import tr
from core.plan.comparison.compare import compare_plans
from core.plan.comparison.tables import comparison_json, curve_columns, summary_columns


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Compare scenarios with the baseline: peak, infections, deaths and days over capacity.")
    add_scenario_options(parser)
    add_plan_options(parser)
    add_watch_options(parser)
    add_json_or_table(parser, ["summary", "curves"])
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    baseline = chosen_scenario(options)
    comparison = compare_plans(baseline, compared_plans(options, baseline), chosen_watch(options, baseline))
    tell(warnings=comparison.cautions)
    if options.json:
        content = json_bytes(comparison_json(comparison, baseline.start))
    elif options.table == "curves":
        content = columns_csv(curve_columns([row.outcome for row in comparison.rows], baseline.start))
    else:
        content = columns_csv(summary_columns(comparison, baseline.start))
    emit(content, options.out)
