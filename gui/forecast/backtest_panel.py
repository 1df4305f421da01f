"""The back-test: its button, its progress, and how the forecast did."""

from PySide6.QtWidgets import QFrame

from core.i18n import tr
from gui.forecast.forecast_wording import skill_rows
from gui.state.estimate.forecasts import Forecasts
from gui.widgets.basic import button, column, label, set_role, show_text
from gui.widgets.progress_strip import ProgressStrip
from gui.widgets.result_table import ResultTable


class BacktestPanel(QFrame):
    def __init__(self, state: Forecasts) -> None:
        super().__init__()
        self._state = state
        self.verdict = label(wrap=True)
        self.start = button(tr("Run the back-test"), self._start, "primary")
        self.progress = ProgressStrip(state.backtest)
        self.table = ResultTable(tr("Back-test scores"))
        self.legend = label(
            tr(
                "The score is the forecast's error over that of repeating the last week: under 1 is better. "
                "The intervals should hold about 50% and 95% of the totals. The test uses today's revised data, "
                "so live forecasts may do worse."
            ),
            "muted",
            wrap=True,
        )
        heading = label(tr("How far can it be trusted?"), "heading")
        layout = column(heading, self.verdict, self.start, self.progress, self.table, self.legend)
        layout.setContentsMargins(10, 6, 10, 8)
        self.setLayout(layout)
        self.setProperty("role", "card")

    def show_backtest(self) -> None:
        computation, is_tested = self._state.backtest, self._state.choices.is_tested
        result = computation.current
        invitation = tr("A back-test repeats this forecast from each past week, and checks it against what followed.")
        show_text(self.verdict, result.verdict if result else computation.problem or invitation)
        has_failed = computation.problem is not None and not computation.was_cancelled
        set_role(self.verdict, "error" if has_failed or (result and result.overall.is_worse) else "")
        self.start.setVisible(not is_tested)
        self.start.setEnabled(self._state.outlook.result is not None and not self._state.outlook.problem)
        self.progress.setVisible(computation.is_slow or computation.was_cancelled)
        self.table.setVisible(result is not None)
        self.legend.setVisible(result is not None)
        if result:
            self.table.show_rows(*skill_rows(result))
            self.table.setFixedHeight(self.table.height_for(len(result.by_week)))

    def _start(self) -> None:
        self._state.choose(is_tested=True)
