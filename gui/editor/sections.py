"""Which controls each part of a model has, and the words that explain them."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from core.editor.document import Document
from core.i18n import LANGUAGES, language, tr
from core.model.symbols import symbol_text
from gui.editor.choices import FlagField, InfectedField, NameChoice, UnitField
from gui.editor.fields import (
    Entry,
    LineField,
    NameField,
    ParagraphField,
    TextField,
    ValueField,
    other_language,
)
from gui.editor.row import Control, Section


def _translation(title: str, key: str, field: type = TextField) -> Control:
    code = other_language()
    return Control(f"{title} ({LANGUAGES[code]})", partial(field, key=key, code=code))


def _name() -> Control:
    return Control(tr("Symbol"), NameField, 78, tr("Its name in formulas. Changing it here changes it everywhere."))


def _label() -> Control:
    return Control(tr("Label"), partial(TextField, key="label"), help=tr("A few words, shown beside the symbol."))


def _unit() -> Control:
    return Control(tr("Unit"), UnitField, 118)


def _quantity_details() -> list[Control]:
    return [
        Control(tr("Slider from"), partial(ValueField, key="min", is_optional=True), 100),
        Control(tr("Slider up to"), partial(ValueField, key="max", is_optional=True), 100),
        Control(tr("Explanation"), partial(TextField, key="help")),
        _translation(tr("Label"), "label"),
        _translation(tr("Explanation"), "help"),
    ]


def compartments() -> Section:
    def capacity(entry: Entry) -> NameChoice:
        return NameChoice(entry, "capacity", "parameters", tr("(none)"), lambda: ("capacities", entry.address[1]))

    infected = tr("Tick all who carry the infection, even if they cannot pass it on yet. R₀ depends on this.")
    beds = tr("A parameter, such as the number of beds, that is drawn as a level across this curve.")
    return Section(
        "compartments",
        tr("Compartments"),
        tr("The groups that people pass through. Each person is in exactly one."),
        tr("Add a compartment"),
        [
            _name(),
            _label(),
            Control(tr("On day 0"), partial(ValueField, key="value"), 92, tr("How many people start here.")),
            Control(tr("Infected"), partial(InfectedField, key="infected", text=""), 66, infected),
        ],
        [Control(tr("Capacity"), capacity, 140, beds), _unit(), *_quantity_details()],
    )


class _RateField(LineField):
    def show_draft(self, document: Document) -> None:
        super().show_draft(document)
        source = document.get(*self.entry.at("from"))
        infected = (document.get("infected") or ["I"])[-1]
        if document.get(*self.entry.at("infection")) and source:
            example = f"beta * {source} * {infected} / N"
        else:
            example = f"k * {source or 'N'}"
        self.setPlaceholderText(tr("Such as: {formula}", formula=example))


class _FlowNameField(TextField):
    """Flows are totalled by it, so it is the same in every language."""

    def __init__(self, entry: Entry) -> None:
        super().__init__(entry, "name")

    def show_draft(self, document: Document) -> None:
        self._code = "en" if isinstance(document.get(*self.entry.at("name")), dict) else language()
        super().show_draft(document)


def flows() -> Section:
    def end(entry: Entry, key: str) -> NameChoice:
        return NameChoice(entry, key, "compartments", tr("(outside)"), partial(entry.at, key))

    ends = tr("Births come from outside, and deaths go outside.")
    infection = tr("Tick the flows in which healthy people become infected. R₀ depends on this.")
    total = tr("A named flow gets curves per day and to date, and can be fitted to data. Flows of one name are added.")
    stops = tr("For a fixed number a day, such as doses of a vaccine.")
    return Section(
        "flows",
        tr("Flows"),
        tr("How people move. A rate is the number of people who move each day."),
        tr("Add a flow"),
        [
            Control(tr("Leaves"), partial(end, key="from"), 78, ends),
            Control(tr("Enters"), partial(end, key="to"), 78, ends),
            Control(tr("Rate (people a day)"), partial(_RateField, key="rate")),
            Control(tr("New infection"), partial(FlagField, key="infection", text=""), 66, infection),
        ],
        [
            Control(tr("Count it as"), _FlowNameField, help=total),
            Control(tr("Label"), partial(TextField, key="label")),
            _translation(tr("Label"), "label"),
            Control(tr("Stop when empty"), partial(FlagField, key="stop_when_empty", text=""), help=stops),
        ],
    )


def parameters() -> Section:
    return Section(
        "parameters",
        tr("Parameters"),
        tr("The numbers that rates use. Each gets a slider. For a stay of 5 days, type the rate as 1/5."),
        tr("Add a parameter"),
        [_name(), _label(), Control(tr("Value"), partial(ValueField, key="value"), 84), _unit()],
        _quantity_details(),
    )


def definitions() -> Section:
    return Section(
        "definitions",
        tr("Definitions"),
        tr("Names for formulas that rates can use. Define N here to leave someone out, such as the dead."),
        tr("Add a definition"),
        [_name(), Control(tr("Formula"), partial(LineField, key="formula"))],
    )


def outputs() -> Section:
    return Section(
        "outputs",
        tr("Extra curves"),
        tr("Formulas to draw and to compare with data, such as everyone in hospital."),
        tr("Add a curve"),
        [_name(), Control(tr("Formula"), partial(LineField, key="formula")), _label()],
        [_translation(tr("Label"), "label")],
    )


class _PresetValues(QLabel):
    def __init__(self, entry: Entry) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.entry, self.key = entry, "values"

    def show_draft(self, document: Document) -> None:
        values = [
            f"{symbol_text(name)}\u00a0=\u00a0{document.get(*self.entry.at(part), name)}"
            for part in ("parameters", "initial")
            for name in map(str, document.keys(*self.entry.at(part)))
        ]
        if changes := document.keys(*self.entry.at("changes")):
            values.append(tr("changes over time: {count}", count=len(changes)))
        self.setText("; ".join(values) or tr("The model's own values"))


def presets() -> Section:
    return Section(
        "presets",
        tr("Presets"),
        tr("Other sets of values. Those that came with a copy describe the original: remove any that no longer apply."),
        "",
        [Control(tr("Name"), partial(TextField, key="name"))],
        [
            Control(tr("Values"), _PresetValues),
            _translation(tr("Name"), "name"),
            Control(tr("Note"), partial(ParagraphField, key="note")),
            _translation(tr("Note"), "note", ParagraphField),
        ],
    )


def general() -> list[Control]:
    return [
        Control(tr("Days to simulate"), partial(ValueField, key="days", is_optional=True), 100),
        _translation(tr("Name"), "name"),
        Control(tr("Description"), partial(ParagraphField, key="description")),
        _translation(tr("Description"), "description", ParagraphField),
        Control(tr("Source"), partial(TextField, key="source")),
        _translation(tr("Source"), "source"),
    ]


def rate_help() -> list[tuple[str, str]]:
    return [
        (
            "beta * S * I / N",
            tr("Infection. N is the population (all the compartments), so I / N is the infectious share."),
        ),
        ("gamma * I", tr("Recovery. With gamma = 1/5, people stay in I for 5 days on average.")),
        ("p * gamma * I", tr("A share p goes one way. Give the other way (1 - p) * gamma * I.")),
        ("mu * N", tr("Births, from outside into S. Deaths are mu * S, from S to outside.")),
        ("if(t < 30, a, b)", tr("a before day 30, and b from then on. I(t - 7) is I a week earlier.")),
    ]
