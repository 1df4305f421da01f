"""The model's button and the list of its presets."""

from PySide6.QtWidgets import QSizePolicy, QWidget

from core.i18n import tr
from core.model.model import Model
from core.model.scenario import Scenario
from gui.captions import is_modified
from gui.explore.model_picker import ModelPicker
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import STRETCH, button, column, combo, label, literal, row, tooltip


class ModelChooser(QWidget):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self._session, self._state, self._theme = session, session.state, theme
        self._subject: object = None
        self.model = button("", self.pick_model, "picker")
        self.model.setAccessibleName(tr("Model"))
        self.model.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.model.setLayout(row(STRETCH, label("▾"), margin=6))
        self.preset = combo(tr("Preset"))
        self.preset.setPlaceholderText(tr("None: the values were changed"))
        self.setLayout(column(self.model, row(label(tr("Preset")), self.preset, grow=1)))
        self.preset.activated.connect(self._choose_preset)
        self._state.changed.connect(self._show)
        self._show()

    def pick_model(self) -> None:
        ModelPicker(self, self._session, self._theme).open()

    def _show(self) -> None:
        scenario = self._state.scenario
        if (scenario.model, scenario.preset) != self._subject:
            self._subject = (scenario.model, scenario.preset)
            self._list_presets(scenario.model, scenario.preset)
        # Estimated values belong to no preset, and are not the model's own either.
        is_changed = scenario.preset is None and is_modified(scenario)
        self.preset.setCurrentIndex(-1 if is_changed else max(self.preset.findData(scenario.preset), 0))

    def _list_presets(self, model: Model, chosen: str | None) -> None:
        self.model.setText(literal(model.name))
        self.model.setToolTip(tooltip(model.description) + tooltip(tr("Choose a model, and see its equations")))
        self.preset.clear()
        if "default" not in model.presets or chosen is None:
            self.preset.addItem(tr("The model's own values"), None)
        for preset_id, preset in model.presets.items():
            self.preset.addItem(str(preset.name), preset_id)

    def _choose_preset(self) -> None:
        self._state.edit(Scenario.of(self._state.scenario.model, self.preset.currentData()))
