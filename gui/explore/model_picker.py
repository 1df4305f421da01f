"""Choosing a model: grouped, searchable, with its description and equations."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QMessageBox, QTreeWidget, QTreeWidgetItem, QWidget

from core.errors import InputError
from core.i18n import msg, tr
from core.model.catalogue import catalogue_ids, load_model
from core.model.model import Model
from core.names import fold
from gui.captions import named
from gui.scale import scaled
from gui.state.editor.draft import Draft
from gui.state.own_models import OwnModels
from gui.state.session import Session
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


def _told_apart(model: Model, others: list[Model]) -> str:
    is_shared = sum(str(other.name) == str(model.name) for other in others) > 1
    return f"{model.name} ({model.id})" if is_shared else str(model.name)


class ModelPicker(QDialog):
    def __init__(self, parent: QWidget, session: Session, theme: Theme, to_edit: bool = False) -> None:
        """`to_edit` chooses what the editor starts from, rather than the model in use."""
        super().__init__(parent)
        self._session, self._own, self._to_edit = session, session.part(OwnModels), to_edit
        self.setWindowTitle(tr("Choose a model"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.search = QLineEdit(placeholderText=tr("Search models"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search models"))
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.setAccessibleName(tr("Models"))
        self.tree.setFixedWidth(scaled(330))
        self.heading, self.description = label(role="figure", wrap=True), label(wrap=True)
        self.symbols, self.source = label(role="muted", wrap=True), label(role="muted", wrap=True)
        self.equations = Equations(theme)
        self.use = button(tr("Start from this model") if to_edit else tr("Use this model"), self._use, "primary")
        self.use.setDefault(True)
        self.new, self.copy = button(tr("New model"), self._start_blank), button(tr("Edit a copy"), self._edit_copy)
        self.edit, self.remove = button(tr("Edit"), self._edit), button(tr("Remove…"), self._ask_to_remove)
        self.trouble = label(role="error", wrap=True)
        names = ", ".join(path.name for path in self._own.damaged)
        damaged = tr(
            "Some of your models cannot be read: {names}. Mend them in the Editor, under Start from.", names=names
        )

        details = card(
            column(self.heading, self.description, self.equations, self.symbols, self.source, STRETCH, spacing=12)
        )
        body = row(column(self.search, self.tree), scrolling(details), spacing=10, grow=1)
        foot = row(self.new, self.copy, self.edit, self.remove, STRETCH, button(tr("Cancel"), self.reject), self.use)
        self.setLayout(column(body, self.trouble, foot, margin=10, grow=0))
        show_text(self.trouble, names and damaged)
        self.resize(QSize(scaled(1000), scaled(620)).boundedTo(parent.window().size() * 0.95))

        self._models: dict[QTreeWidgetItem, Model] = {}
        self.search.textChanged.connect(self._filter)
        pass_arrows(self.search, self.tree)
        self.tree.currentItemChanged.connect(self._describe)
        self.tree.itemDoubleClicked.connect(self._use)
        self._fill()

    def done(self, result: int) -> None:
        self.equations.worker.stop()
        super().done(result)

    def _fill(self) -> None:
        self._models = {}
        self.tree.clear()
        own = sorted(self._own.models.values(), key=lambda model: fold(str(model.name)))
        catalogue = sorted(map(load_model, catalogue_ids()), key=lambda model: (model.id != "sir", len(model.flows)))
        listed = {model.text for model in own}
        groups = {tr("From this project"): [one for one in self._session.project_models if one.text not in listed]}
        for group, name in _GROUP_NAMES.items():
            groups[str(name)] = own if group is None else [model for model in catalogue if model.group == group]
        for title, models in groups.items():
            if not models:
                continue
            heading = QTreeWidgetItem(self.tree, [title])
            heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
            font = heading.font(0)
            font.setBold(True)
            heading.setFont(0, font)
            self._models.update((QTreeWidgetItem(heading, [_told_apart(model, models)]), model) for model in models)
        self.tree.expandAll()
        current = self._session.state.scenario.model
        self.tree.setCurrentItem(
            next((i for i, model in self._models.items() if model is current), next(iter(self._models)))
        )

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
        self.copy.setEnabled(model is not None)
        for action in (self.edit, self.remove):
            action.setVisible(model in self._own.models.values())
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
        if self._to_edit:
            self._edit()
        elif model := self._current():
            self._session.open_model(model)
            self.accept()

    def _start_blank(self) -> None:
        self._session.part(Draft).start_blank()
        self._go_to_editor()

    def _edit_copy(self) -> None:
        self._edit(as_copy=True)

    def _edit(self, as_copy: bool = False) -> None:
        if model := self._current():
            self._session.part(Draft).start_from(model, as_copy)
            self._go_to_editor()

    def _go_to_editor(self) -> None:
        self.accept()
        self._session.workspace_requested.emit("editor")

    def _ask_to_remove(self) -> None:
        text = tr(
            "Remove “{name}” from your models? This cannot be undone. Files that you saved elsewhere are kept.",
            name=self.heading.text(),
        )
        question = QMessageBox(QMessageBox.Icon.Question, tr("Your models"), text, parent=self)
        question.setTextFormat(Qt.TextFormat.PlainText)
        question.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        question.addButton(tr("Remove"), QMessageBox.ButtonRole.DestructiveRole).clicked.connect(self._remove)
        question.setDefaultButton(question.addButton(tr("Cancel"), QMessageBox.ButtonRole.RejectRole))
        question.open()

    def _remove(self) -> None:
        try:
            if model := self._current():
                self._own.remove(model)
        except InputError as error:
            show_text(self.trouble, error)
        self.search.clear()
        self._fill()
