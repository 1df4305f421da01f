"""Choosing a model: grouped, searchable, with its description and equations."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from core.i18n import msg, tr
from core.model.catalogue import catalogue_ids, load_model
from core.model.model import Model
from core.names import fold
from gui.explore.captions import named
from gui.theme import Theme
from gui.widgets.basic import STRETCH, button, card, column, label, pass_arrows, row, scrolling, show_text
from gui.widgets.equations import Equations

_GROUP_NAMES = {
    None: msg("Your models"),
    "basic": msg("Basic"),
    "demography": msg("Births and deaths"),
    "vaccination": msg("Vaccination"),
    "control": msg("Interventions"),
    "hospital": msg("Hospitals"),
    "delays": msg("With delays"),
    "vector": msg("Vector-borne"),
}


def _searchable(model: Model) -> str:
    texts = [model.name, model.description, *(preset.name for preset in model.presets.values())]
    return fold(" ".join([model.id, str(_GROUP_NAMES[model.group]), *map(str, texts)]))


class ModelPicker(QDialog):
    picked = Signal(object)

    def __init__(self, parent: QWidget, current: Model, own: list[Model], theme: Theme) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Choose a model"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.search = QLineEdit(placeholderText=tr("Search models"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search models"))
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.setAccessibleName(tr("Models"))
        self.tree.setFixedWidth(330)
        self.heading, self.description = label(role="figure", wrap=True), label(wrap=True)
        self.symbols, self.source = label(role="muted", wrap=True), label(role="muted", wrap=True)
        self.equations = Equations(theme)
        self.use = button(tr("Use this model"), self._use, "primary")
        self.use.setDefault(True)

        details = card(
            column(self.heading, self.description, self.equations, self.symbols, self.source, STRETCH, spacing=12)
        )
        body = row(column(self.search, self.tree), scrolling(details), spacing=10, grow=1)
        self.setLayout(column(body, row(STRETCH, button(tr("Cancel"), self.reject), self.use), margin=10, grow=0))
        self.resize(1000, 620)

        self._models: dict[QTreeWidgetItem, Model] = {}
        self._fill(own)
        self.search.textChanged.connect(self._filter)
        pass_arrows(self.search, self.tree)
        self.tree.currentItemChanged.connect(self._describe)
        self.tree.itemDoubleClicked.connect(self._use)
        self.tree.setCurrentItem(
            next((i for i, model in self._models.items() if model is current), next(iter(self._models)))
        )

    def done(self, result: int) -> None:
        self.equations.worker.stop()
        super().done(result)

    def _fill(self, own: list[Model]) -> None:
        catalogue = sorted(map(load_model, catalogue_ids()), key=lambda model: (model.id != "sir", len(model.flows)))
        for group, title in _GROUP_NAMES.items():
            models = own if group is None else [model for model in catalogue if model.group == group]
            if not models:
                continue
            heading = QTreeWidgetItem(self.tree, [str(title)])
            heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
            font = heading.font(0)
            font.setBold(True)
            heading.setFont(0, font)
            self._models.update((QTreeWidgetItem(heading, [str(model.name)]), model) for model in models)
        self.tree.expandAll()

    def _filter(self, text: str) -> None:
        words = fold(text).split()
        found = [item for item, model in self._models.items() if all(word in _searchable(model) for word in words)]
        groups = {item.parent() for item in found}
        for item in self._models:
            item.setHidden(item not in found)
            if heading := item.parent():
                heading.setHidden(heading not in groups)
        by_name = [item for item in found if fold(text) in fold(item.text(0))]
        by_name.sort(key=lambda item: not fold(item.text(0)).startswith(fold(text)))
        self.tree.setCurrentItem(next(iter(by_name + found), None))  # type: ignore[arg-type]
        self._describe()

    def _current(self) -> Model | None:
        item = self.tree.currentItem()
        return self._models.get(item) if item else None

    def _describe(self) -> None:
        model = self._current()
        self.use.setEnabled(model is not None)
        self.equations.setVisible(model is not None)
        show_text(self.heading, model and model.name)
        show_text(
            self.description,
            model.description if model else tr("Choose a model from the list, or search with other words."),
        )
        show_text(self.source, model and model.source and tr("Source: {source}", source=model.source))
        quantities = [*model.compartments.values(), *model.parameters.values()] if model else []
        show_text(
            self.symbols, ";   ".join(named(q.name, q.label).replace(" ", "\u00a0") for q in quantities if q.label)
        )
        if model:
            self.equations.show_model(model)

    def _use(self) -> None:
        if model := self._current():
            self.picked.emit(model)
            self.accept()
