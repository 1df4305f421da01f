"""Interventions, and the rules by which they act, in words."""

from collections.abc import Iterable
from datetime import date

from core.i18n import tr
from core.model.model import Model, route
from core.model.symbols import symbol_text
from core.plan.interventions import targets
from core.plan.interventions.plans import Intervention, Kind, Plan
from gui.formatting import editable_number
from gui.plan.wording import day_text


def kind_names() -> dict[Kind, str]:
    return {
        Kind.CUT: tr("Cut transmission"),
        Kind.VACCINATE: tr("Vaccinate each day"),
        Kind.COVER: tr("Vaccinate a share"),
        Kind.HOLD: tr("Change a parameter"),
    }


def amount_text(one: Intervention) -> str:
    """With every digit that was chosen: rounding an answer could put it on the wrong side."""
    if one.kind in (Kind.CUT, Kind.COVER):
        return f"{editable_number(100 * one.amount)}\u202f%"
    return editable_number(one.amount)


def action_text(one: Intervention) -> str:
    amount = amount_text(one)
    match one.kind:
        case Kind.CUT:
            return tr("Cut transmission by {share}", share=amount)
        case Kind.VACCINATE:
            return tr("Vaccinate {count} a day", count=amount)
        case Kind.COVER:
            return tr("Vaccinate {share} of the susceptible", share=amount)
        case Kind.HOLD:
            return tr("Set {name} to {value}", name=symbol_text(one.parameter), value=amount)


def intervention_text(one: Intervention, start: date | None) -> str:
    action, first = action_text(one), day_text(one.start, start)
    if one.end is None:
        return tr("{action} from {start} on", action=action, start=first)
    return tr("{action} from {start} until {end}", action=action, start=first, end=day_text(one.end, start))


def plan_text(plan: Plan, start: date | None) -> str:
    return "; ".join(intervention_text(one, start) for one in plan.interventions) or tr("No interventions")


def overlap_rule() -> str:
    return tr(
        "Where interventions overlap, cuts multiply (50% and 50% make 75%), vaccinations add up, and a parameter "
        "takes the value that began last. All act on top of the baseline's own changes; a parameter goes back to "
        "the baseline's value afterwards."
    )


def assumptions(model: Model, kinds: set[Kind]) -> list[str]:
    """How interventions of these kinds act in this model."""
    texts = []
    if Kind.CUT in kinds:
        routes = (route(symbol_text(f.source or ""), symbol_text(f.target or "")) for f in targets.contagions(model))
        texts.append(tr("A cut scales the infections {flows}.", flows=", ".join(dict.fromkeys(routes))))
    if kinds & {Kind.VACCINATE, Kind.COVER}:
        texts += _vaccine_texts(model)
    return texts


def _vaccine_texts(model: Model) -> list[str]:
    """A model may have a place for the vaccinated of some groups and not of others."""
    protected = {source: targets.protected(model, source) for source in targets.susceptible(model)}
    texts = []
    if placed := {source: target for source, target in protected.items() if target}:
        texts.append(
            tr(
                "Vaccines go only to the susceptible ({names}), who at once join {targets} and are protected as "
                "the model says.",
                names=_symbols(placed),
                targets=_symbols(placed.values()),
            )
        )
    if others := _symbols(source for source in protected if source not in placed):
        texts.append(
            tr("They also go to {names}, whom they protect fully, at once and for life.", names=others)
            if placed
            else tr(
                "Vaccines go only to the susceptible ({names}), and protect fully, at once and for life.", names=others
            )
        )
    return texts


def _symbols(names: Iterable[str]) -> str:
    return ", ".join(map(symbol_text, dict.fromkeys(names)))
