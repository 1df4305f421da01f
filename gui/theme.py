"""The light and dark looks."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette

from core.resources import RESOURCES
from gui.scale import scaled

_TICK = (RESOURCES / "icons" / "tick.svg").as_posix().replace('"', r"\"")


@dataclass(frozen=True)
class Theme:
    window: str
    card: str
    ink: str
    muted: str
    line: str
    grid: str
    accent: str
    on_accent: str
    error: str
    warning: str
    stable: str
    stroke: float = 1.0  # times the usual width of a plot's lines and points


LIGHT = Theme(
    window="#f1f3f5",
    card="#ffffff",
    ink="#1b2329",
    muted="#55616b",
    line="#c9d0d6",
    grid="#e8ebee",
    accent="#0b6a8f",
    on_accent="#ffffff",
    error="#b3261e",
    warning="#fff0c7",
    stable="#e4f4ee",
)
DARK = Theme(
    window="#181c20",
    card="#23282e",
    ink="#e8ecef",
    muted="#a5b0b9",
    line="#47515a",
    grid="#333a42",
    accent="#62b8dd",
    on_accent="#10222b",
    error="#ff9d94",
    warning="#54421a",
    stable="#203832",
)


def palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    result = QPalette(QColor(theme.card), QColor(theme.window))
    for color, roles in (
        (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.card, (role.Base, role.Button, role.ToolTipBase)),
        (theme.window, (role.AlternateBase,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.on_accent, (role.HighlightedText,)),
        (theme.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            result.setColor(each, QColor(color))
    faded = QColor(theme.muted)
    faded.setAlpha(140)
    for each in (role.WindowText, role.Text, role.ButtonText):
        result.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return result


def style_sheet(theme: Theme) -> str:
    """Widgets ask for a look through their `role` property."""
    return f"""
[role="card"] {{ background: {theme.card}; border: 1px solid {theme.line}; border-radius: 6px; }}
[role="heading"] {{ font-weight: 600; }}
[role="figure"] {{ font-size: {scaled(20)}px; font-weight: 600; }}
[role="muted"] {{ color: {theme.muted}; }}
[role="error"] {{ color: {theme.error}; }}
[role="warning"] {{ background: {theme.warning}; border-radius: 6px; }}
[role="toast"] {{ background: {theme.card}; border: 2px solid {theme.accent}; border-radius: 6px; }}
[role="readout"] {{ background: {theme.card}; border: 1px solid {theme.muted}; border-radius: 4px; padding: 4px; }}
QLineEdit[role="invalid"] {{ border: 2px solid {theme.error}; border-radius: 3px; }}
QPushButton[role="primary"] {{
    background: {theme.accent}; color: {theme.on_accent}; font-weight: 600;
    border: 2px solid {theme.accent}; border-radius: 4px; padding: 4px 12px;
}}
QPushButton[role="primary"]:focus {{ border-color: {theme.ink}; }}
QPushButton[role="primary"]:disabled {{ background: {theme.grid}; border-color: {theme.grid}; color: {theme.muted}; }}
QPushButton[role="picker"] {{ text-align: left; font-weight: 600; padding: 6px 8px; }}
QToolButton[role="chip"] {{ border: 1px solid transparent; border-radius: 4px; padding: 1px; color: {theme.muted}; }}
QToolButton[role="chip"]:checked {{ background: {theme.window}; border-color: {theme.line}; color: {theme.ink}; }}
QToolButton[role="chip"]:focus, QToolButton[role="chip"]:hover {{ border-color: {theme.accent}; }}
QToolButton[role="invitation"] {{ color: {theme.accent}; font-weight: 600; border: 0; padding: 0 8px; }}
QTabWidget::pane {{ border: 0; border-top: 1px solid {theme.line}; }}
QTabBar::tab {{ padding: 7px 20px; border: 0; border-bottom: 3px solid transparent; }}
QTabBar {{ font-weight: 600; }}
QTabBar::tab:selected {{ color: {theme.accent}; border-bottom-color: {theme.accent}; }}
QTabBar::tab:focus {{ background: {theme.card}; }}
QTabBar[role="pages"]::tab {{ padding: 4px 11px; border: 1px solid transparent; border-radius: 5px; }}
QTabBar[role="pages"]::tab:selected {{ background: {theme.card}; border-color: {theme.line}; }}
QTabBar[role="pages"]::tab:selected:focus {{ border-color: {theme.accent}; }}
QHeaderView {{ background: {theme.card}; }}
QTableWidget::item {{ padding: 0 5px; }}
QHeaderView::section {{
    background: {theme.card}; color: {theme.muted}; border: 0; border-bottom: 1px solid {theme.line}; padding: 2px 8px;
}}
QCheckBox::indicator, QRadioButton::indicator {{ width: {scaled(14)}px; height: {scaled(14)}px; }}
QCheckBox::indicator:unchecked, QCheckBox::indicator:checked:enabled, QRadioButton::indicator:unchecked {{
    width: {scaled(14) - 2}px; height: {scaled(14) - 2}px;
    border: 1px solid {theme.muted}; border-radius: 2px; background: {theme.card};
}}
QCheckBox::indicator:checked:enabled {{ image: url("{_TICK}"); }}
QRadioButton::indicator:unchecked {{ border-radius: {scaled(14) // 2}px; }}
QCheckBox::indicator:unchecked:disabled {{ border-color: {theme.line}; }}
QCheckBox:focus, QRadioButton:focus {{ color: {theme.accent}; }}
QTreeView::item {{ padding: 1px; }}
QScrollBar {{ background: transparent; width: 10px; height: 10px; }}
QScrollBar::handle {{ background: {theme.line}; border-radius: 4px; margin: 1px; min-height: 24px; min-width: 24px; }}
QScrollBar::handle:hover {{ background: {theme.muted}; }}
QScrollBar::handle:disabled, QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QSlider {{ min-height: 18px; }}
QSlider::groove:horizontal {{ height: 4px; background: {theme.line}; border-radius: 2px; }}
QSlider::sub-page:horizontal {{ background: {theme.accent}; border-radius: 2px; }}
QSlider::handle:horizontal {{
    width: 12px; margin: -6px 0; border-radius: 8px; background: {theme.card}; border: 2px solid {theme.accent};
}}
QSlider::handle:horizontal:focus, QSlider::handle:horizontal:hover {{ background: {theme.accent}; }}
"""
