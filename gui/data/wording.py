"""What the choices of reading a file are called in the window."""

from core.data.choices import COUNT_ROWS, WeekSystem
from core.data.result import Layout
from core.data.series import Kind, Period
from core.i18n import Message, msg, tr

OPTIONS: dict[str, dict[object, Message | str]] = {
    "value": {COUNT_ROWS: msg("One case per row")},
    "kind": {
        Kind.INCIDENCE: msg("New in each period"),
        Kind.CUMULATIVE: msg("Running total"),
        Kind.PREVALENCE: msg("Present on each date"),
    },
    "period": {
        Period.DAY: msg("Daily"),
        Period.WEEK: msg("Weekly"),
        Period.MONTH: msg("Monthly"),
        Period.IRREGULAR: msg("Irregular"),
    },
    "day_first": {True: msg("Day first (31/12)"), False: msg("Month first (12/31)")},
    "week_system": {WeekSystem.SUNDAY: msg("From Sunday"), WeekSystem.ISO: msg("From Monday (ISO)")},
    "decimal_mark": {".": msg("Point (1.5)"), ",": msg("Comma (1,5)")},
    "encoding": {
        "utf-8": "UTF-8",
        "utf-16": "UTF-16",
        "cp1252": "Windows-1252",
        "cp850": "DOS (850)",
        "mac_roman": "Mac Roman",
    },
}
LAYOUTS = {
    Layout.LONG: msg("a row for each date"),
    Layout.WIDE: msg("a column for each date"),
    Layout.LINE_LIST: msg("a row for each case"),
}


def option_text(field: str, option: object) -> str:
    if option is None or option == ():
        return tr("Leave it unchosen")
    if isinstance(option, tuple):
        return "; ".join(f"{column} = {value}" for column, value in option)
    return str(OPTIONS.get(field, {}).get(option, option))
