"""The question of least effort, as controls."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QFrame

from core.i18n import tr
from core.plan.interventions.defaults import kinds_for, with_parameter
from core.plan.interventions.plans import Kind
from gui.plan.intervention_fields import InterventionFields
from gui.plan.intervention_wording import assumptions, kind_names
from gui.state.plan.baseline import shown_start
from gui.state.plan.least_effort import Efforts, utmost
from gui.state.plan.plans import Plans
from gui.state.session import Session
from gui.widgets.basic import column, combo, label, row, show_choices, show_text, tooltip

_LATEST = "latest"


class EffortControls(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._efforts = session, session.part(Efforts)
        self.asked, self.kind, self.on_top_of = combo(tr("Find")), combo(tr("Intervention")), combo(tr("On top of"))
        self.fields = InterventionFields(self._efforts.set_most, self._take_parameter)
        self.past_horizon = QCheckBox(tr("Check after the horizon too"))
        self.past_horizon.setToolTip(tooltip(tr("Otherwise, putting the wave off past the horizon counts as enough.")))
        self.hint = label(role="muted", wrap=True)
        layout = column(
            *(label(tr("Find"), "heading"), self.asked, self.kind, self.fields),
            *(row(label(tr("On top of")), self.on_top_of, grow=1), self.past_horizon, self.hint),
            spacing=4,
        )
        layout.setContentsMargins(10, 6, 10, 6)
        self.setLayout(layout)
        self.setProperty("role", "card")
        self.asked.activated.connect(self._take_asked)
        self.kind.activated.connect(self._take_kind)
        self.on_top_of.activated.connect(self._take_plan)
        self.past_horizon.clicked.connect(self._take_past_horizon)

    def show_question(self) -> None:
        baseline, question = self._session.state.scenario, self._efforts.question
        kinds, kind, is_latest = kinds_for(baseline), question.most.kind, question.latest_start
        names = {
            Kind.CUT: tr("The smallest cut in transmission"),
            Kind.VACCINATE: tr("The smallest vaccination rate"),
            Kind.COVER: tr("The smallest vaccination coverage"),
            Kind.HOLD: tr("The smallest change in a parameter"),
        }
        asked = {each.value: names[each] for each in kinds} | {_LATEST: tr("The latest start")}
        show_choices(self.asked, asked, _LATEST if is_latest else kind.value)
        show_choices(self.kind, {each.value: kind_names()[each] for each in kinds}, kind.value)
        self.kind.setVisible(is_latest)
        self.fields.show_intervention(question.most, baseline, shown_start(self._session), is_limit=not is_latest)
        plans = {"": tr("Baseline")} | {plan.name: plan.name for plan in self._session.part(Plans).plans}
        show_choices(self.on_top_of, plans, question.on_top_of.name)
        self.past_horizon.setChecked(question.past_horizon)
        moves = tr("Give the earliest days that are possible. A later start keeps the same length.")
        show_text(self.hint, " ".join([moves] * is_latest + assumptions(baseline.model, {kind})))

    def _take_asked(self) -> None:
        choices, asked = self._efforts.choices, self.asked.currentData()
        kind = choices.kind if asked == _LATEST else Kind(asked)
        self._efforts.choose(replace(choices, kind=kind, latest_start=asked == _LATEST))

    def _take_kind(self) -> None:
        self._efforts.choose(replace(self._efforts.choices, kind=Kind(self.kind.currentData())))

    def _take_plan(self) -> None:
        self._efforts.choose(replace(self._efforts.choices, on_top_of=self.on_top_of.currentData()))

    def _take_past_horizon(self, is_on: bool) -> None:
        self._efforts.choose(replace(self._efforts.choices, past_horizon=is_on))

    def _take_parameter(self, name: str) -> None:
        baseline, question = self._session.state.scenario, self._efforts.question
        if name != question.most.parameter:
            one = with_parameter(question.most, name, baseline)
            self._efforts.set_most(one if question.latest_start else utmost(one, baseline))
