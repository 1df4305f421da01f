"""R0 and the herd-immunity threshold as key figures, and what they mean in one sentence."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from core.analysis.dynamics import changes_with_time
from core.i18n import tr
from core.model import roles
from gui.formatting import number_text, percent_text
from gui.state.session import Session
from gui.widgets.basic import tooltip
from gui.widgets.key_figure import KeyFigure
from gui.widgets.sentence import Sentence

if TYPE_CHECKING:
    from core.analysis.equilibria import Equilibria
    from core.analysis.reproduction import Outlook

_AT_THRESHOLD = 1e-9
_NOTICEABLE = 0.01  # a smaller gap between R0 and R on day 0 is just the first cases themselves


def r_text(value: float) -> str:
    """With as many digits as it takes to tell it from 1."""
    texts = (number_text(value, digits) for digits in range(3, 10))
    return next((text for text in texts if text != "1"), "1")


def differs_from_r0(start: float, r0: float) -> bool:
    return abs(start - r0) > _NOTICEABLE * r0


def interpretation(outlook: Outlook, found: Equilibria | None) -> str:
    """`found` are the equilibria under the same values, if they are known."""
    r0, start = outlook.r0, outlook.at_start
    if r0 is None:
        return str(outlook.reproduction.absence)
    if outlook.leads_with_start and start:
        outbreak = tr("On day 0 each case infects {r} others, so there is an outbreak first.", r=r_text(start))
        calm = tr("On day 0 each case infects {r} others, so cases do not grow.", r=r_text(start))
        return f"{tr('R₀ is 0 because in the long run nobody stays susceptible.')} {outbreak if start > 1 else calm}"
    if abs(r0 - 1) < _AT_THRESHOLD:
        return tr("R₀ is exactly 1: each case just replaces itself, on the edge between growth and decline.")
    return _above_one(outlook, r0) if r0 > 1 else _below_one(outlook, r0, found)


def _above_one(outlook: Outlook, r0: float) -> str:
    model, start = outlook.dynamics.model, outlook.at_start
    has_vectors = len(roles.hosts(model)) < len(model.compartments)
    if start is not None and start <= 1:
        return tr(
            "R₀ is {r0}, but from these initial values each case infects only {r}, so cases do not grow at first.",
            r=r_text(start),
            r0=r_text(r0),
        )
    if start is not None and differs_from_r0(start, r0):
        growth = tr("R₀ is {r0}; from these initial values R is {r}, so it spreads.", r0=r_text(r0), r=r_text(start))
    elif has_vectors:
        growth = tr(
            "Each generation of cases, in people or vectors, is {r0} times the last, so it spreads.", r0=r_text(r0)
        )
    else:
        growth = tr("Each of the first cases infects {r0} others, so the infection spreads.", r0=r_text(r0))
    if outlook.herd_immunity is None:
        return growth
    return f"{growth} {tr('With {share} immune beforehand, it would not.', share=percent_text(outlook.herd_immunity))}"


def _below_one(outlook: Outlook, r0: float, found: Equilibria | None) -> str:
    physical, start = found.physical if found else [], outlook.at_start
    if any(each.disease_free and each.stable is False for each in physical):
        return tr(
            "R₀ is only {r0}, yet the delays make the disease-free state unstable: swings around it grow.",
            r0=r_text(r0),
        )
    if any(not each.disease_free and not each.family for each in physical):
        return tr(
            "R₀ is {r0}, so a few cases die out; but an endemic state exists too, and a large outbreak may persist.",
            r0=r_text(r0),
        )
    if start is not None and start > 1:
        return tr(
            "R₀ is {r0}, but on day 0 each case infects {r} others, so there is an outbreak first.",
            r0=r_text(r0),
            r=r_text(start),
        )
    return tr("Each case infects {r0} others on average, fewer than one, so a few cases die out.", r0=r_text(r0))


class OutlookFigures(QObject):
    """Its widgets are for the owner to lay out."""

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._results = session.results
        self.r0, self.herd_immunity, self.sentence = KeyFigure(), KeyFigure(), Sentence()
        self.r0.setToolTip(
            tooltip(
                tr(
                    "R₀ is the number of people that one case infects where nobody else is infected and the population "
                    "has settled. R on day 0 is the same number at your initial values."
                )
            )
        )
        session.results.updated.connect(self._show)
        session.results.search.finished.connect(self._show)
        session.results.staleness_changed.connect(self._show_staleness)
        self._show()
        self._show_staleness()

    def _show_staleness(self) -> None:
        for widget in (self.r0, self.herd_immunity, self.sentence):
            widget.setEnabled(self._results.staleness is None)

    def _show(self) -> None:
        if (exploration := self._results.exploration) is None:
            return
        outlook, found = exploration.outlook, self._results.search.found
        r0, start = (tr("not defined") if value is None else r_text(value) for value in (outlook.r0, outlook.at_start))
        is_scheduled = changes_with_time(exploration.trajectory.scenario)
        if outlook.leads_with_start:
            self.r0.show_figure(tr("R on day 0"), start, f"R₀: {r0}")
        elif outlook.r0 is None:
            self.r0.show_figure("R₀", detail=r0)
        else:
            self.r0.show_figure(
                tr("R₀ before any change") if is_scheduled else "R₀", r0, tr("R on day 0: {r}", r=start)
            )
        if outlook.herd_immunity is not None:
            self.herd_immunity.show_figure(
                tr("Herd immunity"), percent_text(outlook.herd_immunity), tr("must be immune")
            )
        else:
            is_needless = outlook.r0 is not None and outlook.r0 <= 1
            self.herd_immunity.show_figure(
                tr("Herd immunity"), detail=tr("R₀ is not above 1") if is_needless else tr("not defined")
            )
        sentence = interpretation(outlook, found if found and found.dynamics == outlook.dynamics else None)
        lead = [tr("With the values of day 0:")] if is_scheduled and outlook.r0 else []
        self.sentence.show_text(" ".join([*lead, sentence, *map(str, outlook.cautions)]))
