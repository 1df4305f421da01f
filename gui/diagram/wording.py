"""The diagram in words, for tooltips and screen readers."""

import html

from core.diagram.lettering import rate_line, wrapped
from core.diagram.links import Link, flows_by_link, infectors
from core.i18n import tr
from core.model.model import Flow, Model
from gui.widgets.basic import tooltip

_TAGS = {0: "span", -1: "sub", 1: "sup"}
_LONGEST_RATE = 200  # ems


def compartment_text(model: Model, name: str) -> str:
    words = model.compartments[name].label
    return f"{name} · {words}" if words else name


def _route_text(model: Model, link: Link) -> str:
    source, target = (str(model.compartments[end].label or end) if end else "" for end in (link.source, link.target))
    if source and target:
        return tr("From “{source}” to “{target}”", source=source, target=target)
    if source:
        return tr("Out of the population, from “{source}”", source=source)
    return tr("From outside, into “{target}”", target=target)


def _flow_tip(flow: Flow) -> str:
    (line,) = wrapped(rate_line(flow.rate), 1, _LONGEST_RATE, most=1)
    rate = "".join(f"<{_TAGS[level]}>{html.escape(text)}</{_TAGS[level]}>" for text, level in line)
    return f"<p>{html.escape(f'{flow.label}: ') if flow.label else ''}{rate}</p>"


def link_tip(model: Model, link: Link) -> str:
    link = link.onto or link
    flows = flows_by_link(model).get(link)
    if not flows:
        return ""
    causes = ", ".join(compartment_text(model, name) for name in infectors(model, flows))
    cause = tr("Infection caused by: {compartments}", compartments=causes) if causes else ""
    return tooltip(_route_text(model, link)) + "".join(map(_flow_tip, flows)) + tooltip(cause)


def description(model: Model) -> str:
    return ". ".join(_route_text(model, link) for link in flows_by_link(model))
