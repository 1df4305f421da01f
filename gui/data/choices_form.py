"""Every choice of how one file is read, with Brote's guesses on view."""

from datetime import date

from PySide6.QtWidgets import QWidget

from core.data.choices import RANGES
from core.data.series import Kind, Period
from core.errors import InputError
from core.i18n import msg, tr
from gui.data.choice_controls import Guess, OptionalCount, Switch
from gui.data.row_picker import RowPicker
from gui.state.datasets import Dataset
from gui.widgets.basic import STRETCH, card, column, label, row, tooltip
from gui.widgets.date_field import OptionalDate
from gui.widgets.number_field import NumberField


class ChoicesForm(QWidget):
    def __init__(self, dataset: Dataset) -> None:
        super().__init__()
        self.dataset = dataset
        self.guesses = {
            field: Guess(dataset, field, name)
            for field, name in (
                ("sheet", tr("Sheet")),
                ("date", tr("Date column")),
                ("value", tr("Value column")),
                ("kind", tr("The values are")),
                ("period", tr("Reported")),
                ("day_first", tr("Date order")),
                ("week_system", tr("Weeks")),
                ("decimal_mark", tr("Decimal mark")),
                ("encoding", tr("Encoding")),
            )
        }
        self.rows = RowPicker(dataset)
        self.window_sum = OptionalCount(dataset, "window", tr("Sum of the last days"), RANGES["window"], 5)
        self.window_sum.setToolTip(
            tooltip(tr("Summed over the infectious period, new cases estimate how many are infectious on each day."))
        )
        self.mean = OptionalCount(
            dataset, "moving_mean", tr("Mean of the last reports"), (2, RANGES["moving_mean"][1]), 7
        )
        self.year = OptionalCount(dataset, "year", tr("Year, if the file has none"), RANGES["year"], date.today().year)
        self.to_incidence = Switch(dataset, "to_incidence", tr("New cases from the running total"))
        self.weekly = Switch(dataset, "weekly_totals", tr("Weekly totals"))
        self.per_100k = Switch(dataset, "per_100k", tr("Per 100 000 people"))
        problem = label(role="error", wrap=True)
        self.population = NumberField(tr("Population"), self._choose_population, problem, 112)
        self.population.counts_people = True
        self.first, self.last = OptionalDate(tr("From")), OptionalDate(tr("Up to"))

        guesses = list(self.guesses.values())
        self._rows_card = card(column(self.rows))
        sections = (
            card(column(label(tr("What to read"), "heading"), *guesses[:5], spacing=4)),
            self._rows_card,
            card(
                column(
                    label(tr("Convert"), "heading"),
                    *(self.to_incidence, self.window_sum, self.mean, self.weekly, self.per_100k),
                    *(row(label(tr("Population")), STRETCH, self.population), problem, self.first, self.last),
                    spacing=4,
                )
            ),
            card(column(label(tr("How the file is written"), "heading"), *guesses[5:], self.year, spacing=4)),
        )
        self.setLayout(column(*sections, STRETCH))
        self.first.chosen.connect(lambda day: dataset.choose(from_date=day))
        self.last.chosen.connect(lambda day: dataset.choose(to_date=day))

    def control_for(self, field: str) -> QWidget | None:
        others = {"where": self.rows, "year": self.year, "population": self.population, "window": self.window_sum}
        return self.guesses.get(field) or others.get(field)

    def show_dataset(self) -> None:
        choices, reading = self.dataset.choices, self.dataset.reading
        offered = {
            "sheet": reading.sheets if reading and len(reading.sheets) > 1 else (),
            "date": reading.date_columns if reading else (),
            "value": reading.value_columns if reading else (),
        }
        for field, guess in self.guesses.items():
            guess.show_options(offered.get(field))
        self._rows_card.setVisible(bool((reading and reading.filters) or choices.where))
        self.rows.show_dataset()
        for control in (self.window_sum, self.mean, self.year, self.to_incidence, self.weekly, self.per_100k):
            control.show_choice()
        used, series = (reading.used, reading.series) if reading else (choices, None)
        self.to_incidence.setVisible(used.kind is Kind.CUMULATIVE or choices.to_incidence)
        self.weekly.setVisible(used.period not in (Period.WEEK, Period.MONTH) or choices.weekly_totals)
        if population := choices.population or (series and series.population):
            self.population.show_value(population)
        elif series:
            self.population.clear()
        dates = series.dates if series else None
        self.first.show_date(choices.from_date, None if dates is None else dates[0].item())
        self.last.show_date(choices.to_date, None if dates is None else dates[-1].item())

    def _choose_population(self, people: float) -> None:
        if people < 1:
            raise InputError(msg("A population must be 1 or more."))
        self.dataset.choose(population=people)
