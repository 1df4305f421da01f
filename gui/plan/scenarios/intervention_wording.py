"""Interventions, and the rules by which they act, in words."""

from datetime import date

from core.i18n import tr
from core.model.model import Model, route
from core.model.symbols import symbol_text
from core.plan.comparison.result import Toll
from core.plan.interventions import targets
from core.plan.interventions.plans import Intervention, Kind, Plan
from gui.formatting import date_of, date_text, editable_number, number_text


def kind_names() -> dict[Kind, str]:
    return {
        Kind.CUT: tr("Cut transmission"),
        Kind.VACCINATE: tr("Vaccinate each day"),
        Kind.COVER: tr("Vaccinate a share"),
        Kind.HOLD: tr("Change a parameter"),
    }


def plan_name(plan: Plan) -> str:
    return plan.name or tr("Baseline")


def day_text(day: float, start: date | None) -> str:
    return date_text(date_of(day, start)) if start else tr("day {day}", day=number_text(day))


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
        sources = targets.susceptible(model)
        names = ", ".join(map(symbol_text, sources))
        protected = dict.fromkeys(filter(None, (targets.protected(model, source) for source in sources)))
        texts.append(
            tr(
                "Vaccines go only to the susceptible ({names}), who at once join {targets} and are protected as "
                "the model says.",
                names=names,
                targets=", ".join(map(symbol_text, protected)),
            )
            if protected
            else tr(
                "Vaccines go only to the susceptible ({names}), and protect fully, at once and for life.", names=names
            )
        )
    return texts


def toll_names() -> dict[Toll, tuple[str, str]]:
    """Of each toll, and of what is averted of it."""
    return {
        Toll.PEAK: (tr("Peak"), tr("Peak lower by")),
        Toll.INFECTIONS: (tr("New infections"), tr("Infections averted")),
        Toll.DEATHS: (tr("Deaths"), tr("Deaths averted")),
        Toll.DAYS_OVER: (tr("Days over capacity"), tr("Days averted")),
    }
