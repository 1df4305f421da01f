"""A fit's numbers: the key figures, the estimates, and the models fitted to the same data."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QBoxLayout, QFrame, QStackedWidget, QTabBar, QWidget

from core.estimate.fit.result import Fit
from core.estimate.fit.tables import Ranking
from core.i18n import tr
from gui.fit.model_wording import comparison_rows, estimate_rows, r0_texts
from gui.formatting import decimals_text, number_text
from gui.plots.card import PlotCard
from gui.widgets.basic import STRETCH, column, holder, label, row, tooltip
from gui.widgets.key_figure import KeyFigure
from gui.widgets.result_table import ResultTable


class FitFigures(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.r0, self.rmse, self.mse, self.aic = figures = [KeyFigure() for _ in range(4)]
        self.r0.setToolTip(tooltip(tr("The cases that one case causes when everybody is susceptible.")))
        self.rmse.setToolTip(tooltip(tr("Root mean square error: the usual distance from the curve to the data.")))
        self.mse.setToolTip(tooltip(tr("Mean square error: the square of the RMSE.")))
        self.aic.setToolTip(tooltip(tr("Akaike's criterion: the misfit, plus a penalty for each estimated value.")))
        self.setLayout(row(*figures))

    def show_fit(self, fit: Fit | None) -> None:
        headings = ("R₀", tr("Usual error (RMSE)"), "MSE", "AIC")
        texts: list[tuple[str, ...]] = [()] * 4
        if fit:
            texts = [
                r0_texts(fit),
                (number_text(fit.rmse), tr("over {count} values", count=fit.count)),
                (number_text(fit.mse), tr("sum of squares: {sum}", sum=number_text(fit.sse))),
                (decimals_text(fit.aic, 1), tr("lower is better, on the same data")),
            ]
        for figure, heading, text in zip((self.r0, self.rmse, self.mse, self.aic), headings, texts, strict=True):
            figure.show_figure(heading, *text)


class FitTables(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.estimates, self.models = ResultTable(tr("Estimates")), ResultTable(tr("Models compared"))
        self.estimates.horizontalHeader().setStretchLastSection(True)
        self.bar = QTabBar(expanding=False, drawBase=False)
        self.bar.setProperty("role", "pages")
        self.bar.setAccessibleName(tr("Tables of the fit"))
        self.bar.addTab(tr("Estimates"))
        self.bar.addTab(tr("Models compared"))
        self.hint = label(role="muted", wrap=True)
        self._stack = stack = QStackedWidget()
        stack.addWidget(self.estimates)
        stack.addWidget(holder(column(self.models, self.hint, spacing=2, grow=0)))
        self.bar.currentChanged.connect(stack.setCurrentIndex)
        self.setProperty("role", "card")
        self.setLayout(column(row(self.bar, STRETCH), stack, spacing=2, margin=5, grow=1))

    def hasHeightForWidth(self) -> bool:
        """Or the hint, which wraps, would take room from the plot."""
        return False

    def sizeHint(self) -> QSize:
        """A table's own hint is taller than most fits need, and would squeeze the plot above."""
        return self.minimumSizeHint()

    def hold(self, plot: PlotCard, beside: QBoxLayout | None) -> None:
        """Puts `plot` in the layout `beside`, or else under a tab of its own."""
        is_held = self._stack.indexOf(plot) >= 0
        if beside is None and not is_held:
            self._stack.addWidget(plot)
            self.bar.addTab(plot.title)
        elif beside is not None and is_held:
            self.bar.removeTab(self.bar.count() - 1)
            self._stack.removeWidget(plot)
            beside.addWidget(plot, 4)
            plot.show()

    def show_fit(self, fit: Fit | None, ranking: Ranking) -> None:
        self.estimates.show_rows(*(estimate_rows(fit) if fit else ([], [])), words=(0, 3))
        self.models.show_rows(*(comparison_rows(ranking, fit) if fit else ([], [])), words=(0, 1, 6, 7))
        several = len(ranking) > 1
        self.bar.setTabText(1, tr("Models compared") + f" ({len(ranking)})" * several)
        self.hint.setText(
            tr("A ΔAIC under 2 is a tie with the best; over 10 is clearly worse.")
            if several
            else tr("Choose another model, or other values to estimate, and its fit joins this table.")
        )
