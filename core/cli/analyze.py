"""`brote analyze`: R0, its formula and levers, and every equilibrium."""

import argparse
from typing import Any

import numpy as np

from core.analysis import tables
from core.analysis.dynamics import Dynamics
from core.analysis.equilibria import Equilibria, find_equilibria
from core.analysis.next_generation import layout_of
from core.analysis.phase_field import phase_field, plane_of
from core.analysis.reproduction import UNMARKED, Outlook, delayed_ratio, outlook_of, reproduction_over_time
from core.analysis.stability import Equilibrium
from core.analysis.symbolic.r0 import r0_formula
from core.analysis.thresholds import levers_of
from core.analysis.totals import totals_of
from core.cli.analysis_options import add_day_option, note_day
from core.cli.output import add_json_or_table, add_out_option, emit, json_bytes, tell, warn
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.csv_output import Column, columns_csv
from core.errors import ComputationError, InputError
from core.i18n import msg, tr
from core.model.scenario import Scenario
from core.model.text import to_text
from core.solve.trajectory import simulate

_EQUILIBRIUM_TABLES = {
    "equilibria": tables.equilibrium_columns,
    "eigenvalues": tables.eigenvalue_columns,
    "jacobian": tables.jacobian_columns,
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Derive a model's R₀, its equilibria and their stability.")
    add_scenario_options(parser)
    add_day_option(parser)
    add_json_or_table(parser, [*_EQUILIBRIUM_TABLES, "r0", "parameters", "rt", "field"])
    parser.add_argument("--axes", nargs=2, metavar=("X", "Y"), help=tr("the two compartments of the direction field"))
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    scenario = chosen_scenario(options)
    if options.axes and options.table != "field":
        raise InputError(msg("--axes belongs to the direction field. Add --table field, or leave it out."))
    if options.table == "rt":
        _emit_curve(scenario, options)
        return
    dynamics = Dynamics.of(scenario, note_day(scenario, options.day))
    emit(
        json_bytes(_report(dynamics)) if options.json else columns_csv(_table(scenario, dynamics, options)), options.out
    )


def _table(scenario: Scenario, dynamics: Dynamics, options: argparse.Namespace) -> list[Column]:
    if options.table in _EQUILIBRIUM_TABLES:
        return _EQUILIBRIUM_TABLES[options.table](_equilibria(dynamics))
    if options.table == "field":
        return _field(scenario, dynamics, options.axes or [*scenario.initial][:2])
    outlook = _outlook(dynamics)
    if options.table == "r0":
        return tables.outlook_columns(outlook)
    if outlook.leads_with_start:
        warn(tr("The elasticities and critical values are those of R on day 0, since R₀ says nothing here."))
    return tables.lever_columns(levers_of(outlook))


def _outlook(dynamics: Dynamics) -> Outlook:
    outlook = outlook_of(dynamics)
    tell(warnings=filter(None, [outlook.reproduction.absence, *outlook.cautions]))
    return outlook


def _equilibria(dynamics: Dynamics) -> Equilibria:
    found = find_equilibria(dynamics)
    tell(warnings=found.cautions)
    return found


def _report(dynamics: Dynamics) -> dict[str, Any]:
    model, outlook, found = dynamics.model, _outlook(dynamics), _equilibria(dynamics)
    known, names = outlook.reproduction, list(model.compartments)
    formula = r0_formula(dynamics, known)
    has_matrices = known.r0 is not None and not layout_of(model).echoes
    return {
        "r0": known.r0,
        "r0_formula": ("0" if formula.vanishes else to_text(formula.r0)) if formula and formula.r0 else None,
        "r0_symbols": formula.symbols if formula else {},
        "r0_assumes_zero": formula.zeros if formula else [],
        "r_start": outlook.at_start,
        "herd_immunity": outlook.herd_immunity,
        "infected": [name for name in names if name in model.infected],
        "F": known.new if has_matrices else None,
        "V": known.leaving if has_matrices else None,
        "parameters_act_on": "r_start" if outlook.leads_with_start else "r0",
        "parameters": {
            lever.name: {"elasticity": lever.elasticity, "critical": lever.critical, "below_one_if": lever.safe_side}
            for lever in levers_of(outlook)
        },
        "equilibria": [_entry(dynamics, each) for each in found.items if not each.growing],
        "steady_flows": [
            _entry(dynamics, each) | {"growing": [names[column] for column in each.growing]}
            for each in found.items
            if each.growing
        ],
        "complete": found.proven,
    }


def _entry(dynamics: Dynamics, each: Equilibrium) -> dict[str, Any]:
    return {
        "state": dict(zip(dynamics.model.compartments, each.state, strict=True)),
        "physical": each.physical,
        "stable": each.stable,
        "kind": each.kind,
        "eigenvalues": [[value.real, value.imag] for value in each.spectrum(with_neutral=not dynamics.has_delays)],
        "neutral": each.neutral,
        "family": each.family,
        "disease_free": each.disease_free,
        "period": each.period,
        "damping_time": each.damping_time,
        "jacobian": None if dynamics.has_delays else dynamics.jacobian(each.state),
    }


def _emit_curve(scenario: Scenario, options: argparse.Namespace) -> None:
    trajectory = simulate(scenario)
    curve = reproduction_over_time(trajectory)
    if curve is None:
        raise InputError(UNMARKED)
    emit(columns_csv(tables.reproduction_columns(trajectory.times, curve, delayed_ratio(trajectory))), options.out)
    if trajectory.stop:
        raise ComputationError(trajectory.stop.message)


def _field(scenario: Scenario, dynamics: Dynamics, axes: list[str]) -> list[Column]:
    """Through the initial state, over as much as the run covers."""
    names = list(scenario.initial)
    if len({*axes} & {*names}) < 2:
        raise InputError(msg("Give --axes two different compartments, out of: {names}.", names=", ".join(names)))
    if dynamics.has_delays:
        raise InputError(msg("With delays the direction depends on the past, so there is no field. Use “brote run”."))
    plane = plane_of(dynamics.model, totals_of(dynamics), (names.index(axes[0]), names.index(axes[1])))
    start, path = np.array(dynamics.initial), simulate(scenario).compartments
    if held := plane.deciding(dynamics, start):
        warn(tr("This is a slice, with {names} held at the initial value.", names=", ".join(names[c] for c in held)))
    across, up = ((0.0, float(path[name].max()) or 1.0) for name in axes)
    return tables.field_columns(phase_field(dynamics, plane, start, (across, up), (20, 20)), *axes)
