"""What the user may choose of a forecast."""

from PySide6.QtWidgets import QCheckBox, QFrame

from core.data.daily import LONGEST_GAP
from core.data.series import Period, Series
from core.errors import InputError
from core.estimate.forecast.result import MOST_WEEKS
from core.i18n import msg, tr
from gui.forecast.forecast_wording import weeks_text
from gui.formatting import duration_text
from gui.scale import scaled
from gui.state.estimate.forecasts import Forecasts, has_free_weeks, last_date
from gui.widgets.basic import STRETCH, column, combo, label, row, tooltip
from gui.widgets.date_field import OptionalDate
from gui.widgets.number_field import NumberField

_FIELD_WIDTH = 124


class ForecastControls(QFrame):
    def __init__(self, state: Forecasts) -> None:
        super().__init__()
        self._state = state
        self.weeks = combo(tr("Weeks ahead"))
        self.weeks.addItems([weeks_text(count) for count in range(1, MOST_WEEKS + 1)])
        self.drop = combo(tr("Drop an incomplete end"))
        self.drop.setToolTip(
            tooltip(tr("Late reports make the last values look like a fall. Drop as many as usually arrive late."))
        )
        self.origin = OptionalDate(tr("Use data only up to"))
        self.saturday = QCheckBox(tr("Weeks from Sunday to Saturday"))
        self.saturday.setToolTip(tooltip(tr("Forecast from the last Saturday, leaving out the days after it.")))
        self.limited = QCheckBox(tr("Limit by population"))
        self.limited.setToolTip(
            tooltip(tr("Cases slow as they use up the people at risk. This matters in a school or a small town."))
        )
        self.problem = label(role="error", wrap=True)
        self.population = NumberField(tr("Population"), self._take_population, self.problem, _FIELD_WIDTH)
        self.population.counts_people = True
        self.population.setPlaceholderText(tr("people"))
        for field in (self.weeks, self.drop, self.origin.field):
            field.setFixedWidth(scaled(_FIELD_WIDTH))
        layout = column(
            row(label(tr("Weeks ahead")), STRETCH, self.weeks),
            row(label(tr("Drop an incomplete end")), STRETCH, self.drop),
            self.origin,
            self.saturday,
            row(self.limited, STRETCH, self.population),
            self.problem,
            spacing=4,
        )
        layout.setContentsMargins(10, 6, 10, 6)
        self.setLayout(layout)
        self.setProperty("role", "card")
        self._shown: object = None
        self.weeks.activated.connect(self._take_weeks)
        self.drop.activated.connect(self._take_drop)
        self.origin.chosen.connect(self._take_origin)
        self.saturday.clicked.connect(self._take_saturday)
        self.limited.clicked.connect(self._take_limit)

    def show_choices(self) -> None:
        series, choices = self._state.series, self._state.choices
        # A result that arrives must not wipe a number that is being typed.
        if (shown := (series, choices, self._state.weeks)) == self._shown:
            return
        self._shown = shown
        self.setEnabled(series is not None)
        self.weeks.setCurrentIndex(self._state.weeks - 1)
        if (names := _drop_names(series)) != [self.drop.itemText(index) for index in range(self.drop.count())]:
            self.drop.clear()
            self.drop.addItems(names)
        self.drop.setCurrentIndex(0 if choices.drop_last is None else choices.drop_last + 1)
        self.origin.setVisible(series is None or series.dates is not None)
        self.origin.show_date(choices.origin, last_date(series) if series else None)
        self.saturday.setVisible(series is None or has_free_weeks(series))
        self.saturday.setChecked(choices.from_saturday)
        self._show_population(choices.population is not None, choices.population)

    def _show_population(self, is_on: bool, people: float | None) -> None:
        self.limited.setChecked(is_on)
        self.population.setEnabled(is_on)
        self.population.show_value(people or 0)
        if people is None:
            self.population.clear()

    def _take_weeks(self, index: int) -> None:
        self._state.set_weeks(index + 1)

    def _take_drop(self, index: int) -> None:
        self._state.choose(drop_last=index - 1 if index else None)

    def _take_origin(self, day: object) -> None:
        self._state.choose(origin=day)

    def _take_saturday(self, is_on: bool) -> None:
        self._state.choose(from_saturday=is_on)

    def _take_limit(self, is_on: bool) -> None:
        series = self._state.series
        people = series.population if is_on and series else None
        self._state.choose(population=people)
        self._show_population(is_on, people)
        if is_on:
            self.population.setFocus()

    def _take_population(self, people: float) -> None:
        if people < 1:
            raise InputError(msg("The population must be a number of people, 1 or more. Correct it, or leave it out."))
        self._state.choose(population=people)


def _drop_names(series: Series | None) -> list[str]:
    if series and series.period is Period.WEEK:
        amounts = [weeks_text(count) for count in range(1, LONGEST_GAP // 7 + 1)]
    else:
        amounts = [duration_text(count) for count in range(1, LONGEST_GAP + 1)]
    return [tr("Automatic"), tr("Drop nothing"), *amounts]
