"""A study as columns, for CSV and JSON. Their names never change with the language."""

from collections.abc import Callable
from datetime import date
from typing import Any

from core.csv_output import Cell, Column
from core.plan.comparison.tables import BASELINE, as_columns
from core.plan.interventions.days import date_on
from core.plan.random_runs import LEVELS
from core.plan.uncertainty.result import Spread, Study, known_quantiles

Record = dict[str, Cell]


def _named(spread: Spread) -> Record:
    return {"scenario": spread.plan.name or BASELINE}


def _levels(values: Any) -> Record:
    return {f"q{level}": value for level, value in zip(LEVELS, values.tolist(), strict=True)}


def _chance(spread: Spread) -> Record:
    least, most = spread.chance_over or (None, None)
    counts: Record = {"draws": len(spread.stops), "stopped": spread.stopped}
    return counts | {"chance_over_capacity": least, "chance_over_capacity_at_most": most}


def _figures(study: Study, spread: Spread) -> dict[str, Record]:
    figures = {toll.value: values for toll, values in spread.tolls.items()}
    if spread is not study.spreads[0]:
        figures |= {f"{toll}_averted": study.averted(spread, toll) for toll in spread.tolls}
    return {name: _levels(known_quantiles(values)) for name, values in figures.items()}


def _summary(study: Study, spread: Spread, start: date | None) -> list[Record]:
    return [{"figure": name, **levels, **_chance(spread)} for name, levels in _figures(study, spread).items()]


def _bands(study: Study, spread: Spread, start: date | None) -> list[Record]:
    return [
        {
            "t": day,
            **({"date": date_on(day, start)} if start else {}),
            **_levels(spread.bands[:, index]),
            "capacity": None if spread.capacities is None else spread.capacities[index],
        }
        for index, day in enumerate(study.times.tolist())
    ]


def _ranking(study: Study, spread: Spread, start: date | None) -> list[Record]:
    return [
        {"figure": toll.value, "input": one.key, "prcc": value}
        for toll, values in spread.influence.items()
        for one, value in zip(study.sample.inputs, values.tolist(), strict=True)
    ]


def _draws(study: Study, spread: Spread, start: date | None) -> list[Record]:
    columns = {f"input:{one.key}": one.values.tolist() for one in study.sample.inputs}
    columns |= {toll.value: values.tolist() for toll, values in spread.tolls.items()}
    return [
        {
            "draw": index + 1,
            **{name: values[index] for name, values in columns.items()},
            "stopped_on": stop.day if stop else None,
            "stop_reason": stop.reason.value if stop else None,
        }
        for index, stop in enumerate(spread.stops)
    ]


TABLES: dict[str, Callable[[Study, Spread, date | None], list[Record]]] = {
    "summary": _summary,
    "bands": _bands,
    "ranking": _ranking,
    "draws": _draws,
}


def study_columns(study: Study, table: str, start: date | None) -> list[Column]:
    """One of `TABLES`, one scenario after another."""
    return as_columns([_named(one) | record for one in study.spreads for record in TABLES[table](study, one, start)])


def study_json(study: Study) -> dict[str, Any]:
    keys = [one.key for one in study.sample.inputs]
    return {
        "curve": study.watch.curve.key,
        "source": "ranges" if study.sample.ranges else "fit",
        "seed": study.sample.seed,
        "inputs": {one.key: _levels(known_quantiles(one.values)) for one in study.sample.inputs},
        "t": study.times,
        "scenarios": [
            {
                **_named(spread),
                **_chance(spread),
                "figures": _figures(study, spread),
                "prcc": {toll.value: dict(zip(keys, row, strict=True)) for toll, row in spread.influence.items()},
                "bands": _levels(spread.bands),
            }
            for spread in study.spreads
        ],
        "warnings": list(map(str, study.cautions)),
    }
