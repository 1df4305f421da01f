"""The choice of a model, on the pages that put estimated values into the scenario."""

from core.i18n import tr
from core.model.scenario import Scenario
from gui.explore.model_chooser import ModelChooser
from gui.state.session import Session
from gui.theme import Theme


class ModelChoice(ModelChooser):
    """Estimated values belong to no preset, and are not the model's own either."""

    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session, theme)
        self.preset.setPlaceholderText(tr("None: the values were changed"))
        session.state.changed.connect(self._show_preset)
        self._show_preset()

    def _show_preset(self) -> None:
        scenario = self._state.scenario
        is_changed = scenario.preset is None and scenario != Scenario.of(scenario.model)
        self.preset.setCurrentIndex(-1 if is_changed else max(self.preset.findData(scenario.preset), 0))
