"""A comparison of plans as columns, for CSV and JSON. Their names never change with the language."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import date
from typing import Any

import numpy as np

from core.csv_output import Cell, Column
from core.plan.comparison.result import Outcome, PlanComparison, Row, Toll
from core.plan.interventions.days import date_on

BASELINE = "baseline"


def outcome_record(outcome: Outcome, start: date | None) -> dict[str, Cell]:
    peak_day = None if outcome.stop else outcome.peak_day
    return {
        **{toll.value: outcome.toll(toll) for toll in Toll},
        "peak_day": peak_day,
        "peak_date": date_on(peak_day, start),
        "vaccinated": None if outcome.stop else outcome.vaccinated,
    }


def _record(comparison: PlanComparison, row: Row, start: date | None) -> dict[str, Cell]:
    return {
        "scenario": row.outcome.plan.name or BASELINE,
        **outcome_record(row.outcome, start),
        **{f"{toll}_averted": comparison.averted(row, toll) for toll in Toll},
        "cut_short": row.is_cut_short,
        "later_day": comparison.later_day,
        "later_peak": row.later.toll(Toll.PEAK),
        "later_infections_averted": row.later.averts(Toll.INFECTIONS, comparison.rows[0].later),
    }


def as_columns(records: Sequence[Mapping[str, Cell]]) -> list[Column]:
    return [(name, [record[name] for record in records]) for name in records[0]]


def summary_columns(comparison: PlanComparison, start: date | None) -> list[Column]:
    return as_columns([_record(comparison, row, start) for row in comparison.rows])


def curve_columns(outcomes: Sequence[Outcome], start: date | None) -> list[Column]:
    """The watched curve on each whole day, one plan after another."""
    records: list[dict[str, Cell]] = [
        {
            "scenario": outcome.plan.name or BASELINE,
            "t": outcome.times[index],
            **({"date": date_on(outcome.times[index], start)} if start else {}),
            "value": outcome.values[index],
            "capacity": None if outcome.capacities is None else outcome.capacities[index],
        }
        for outcome in outcomes
        for index in np.flatnonzero((outcome.times % 1 == 0) | (outcome.times == outcome.times[0]))
    ]
    return as_columns(records)


def comparison_json(comparison: PlanComparison, start: date | None) -> dict[str, Any]:
    return {
        "curve": comparison.watch.curve.key,
        "scenarios": [
            {**_record(comparison, row, start), "interventions": list(map(asdict, row.outcome.plan.interventions))}
            for row in comparison.rows
        ],
        "warnings": list(map(str, comparison.cautions)),
    }
