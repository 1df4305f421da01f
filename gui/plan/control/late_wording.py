"""Acting on late information, in words and tables."""

from datetime import date

from core.i18n import tr
from core.plan.control.results import Knowledge, LateComparison, Run
from core.plan.control.tables import run_columns, summary_columns
from gui.formatting import percent_text
from gui.page import Tables
from gui.plan.control.wording import days_text, people_text, safe_day_text


def run_names() -> dict[Knowledge, str]:
    return {Knowledge.TRUE: tr("True state"), Knowledge.LATE: tr("Late report"), Knowledge.PREDICTED: tr("Prediction")}


def findings(comparison: LateComparison) -> str:
    outbreak, runs = comparison.outbreak, comparison.runs
    peaks = {each: people_text(outbreak, run.peak) for each, run in runs.items()}
    cap = people_text(outbreak, comparison.limits.cap)
    if comparison.feasible and outbreak.free.peak(outbreak.start) <= comparison.limits.cap:
        return tr(
            "No measures are needed: the infectious peak at {peak}, within the cap of {cap}.",
            peak=people_text(outbreak, outbreak.free.peak(outbreak.start)),
            cap=cap,
        )
    compared = tr(
        "One rule aims at a cap of {cap}. The infectious peak at {late} if it acts on late reports, at {predicted} "
        "if it acts on a prediction made from them, and at {true} if it knows the true state when its cut acts.",
        cap=cap,
        late=peaks[Knowledge.LATE],
        predicted=peaks[Knowledge.PREDICTED],
        true=peaks[Knowledge.TRUE],
    )
    lost = [] if comparison.feasible else [tr("The cap cannot be kept even with the true state.")]
    return " ".join([*lost, compared, tr("The prediction is a best case: exact rates, and reports without errors.")])


def comparison_table(comparison: LateComparison, start: date | None) -> tuple[list[str], list[list[str]]]:
    """The header, and a row for each figure."""

    def cells(run: Run) -> list[str]:
        first, last = (safe_day_text(day, start) if day is not None else "–" for day in (run.start, run.end))
        over = percent_text(round(run.overshoot, 4))
        days = days_text(run.days_over_cap), days_text(run.days_of_measures)
        return [people_text(comparison.outbreak, run.peak), over, *days, first, last]

    titles = (tr("Peak"), tr("Over the cap by"), tr("Days over by ≥ 1%"), tr("Days of measures"))
    columns = [(*titles, tr("Measures begin"), tr("Measures end")), *map(cells, comparison.runs.values())]
    return ["", *run_names().values()], [list(line) for line in zip(*columns, strict=True)]


def csv_tables(comparison: LateComparison, start: date | None) -> Tables:
    return {tr("Curves"): run_columns(comparison, start), tr("Side by side"): summary_columns(comparison)}
