"""The choices of the Plan pages in a project file."""

from core.plan.comparison.result import Toll
from core.plan.control.choices import Information, Limits
from core.plan.interventions.plans import Intervention, Kind, Plan
from core.plan.interventions.watch import Watch
from core.plan.stochastic.settings import Method, Settings
from core.plan.uncertainty.settings import Range, Sampling
from core.project.codecs import COUNT, FLAG, NUMBER, TEXT, WHOLE, many, one_of, optional, record, table, within
from core.project.models import CURVE

_KIND = one_of(cut=Kind.CUT, vaccinate=Kind.VACCINATE, cover=Kind.COVER, hold=Kind.HOLD)
_INTERVENTION = record(Intervention, kind=_KIND, amount=NUMBER, start=NUMBER, end=optional(NUMBER), parameter=TEXT)
PLAN = record(Plan, name=TEXT, interventions=many(_INTERVENTION))
WATCH = record(Watch, curve=CURVE, capacity=optional(NUMBER))

_PLANNING = table(
    model_id=TEXT,
    plans=optional(many(PLAN)),
    curve=optional(CURVE),
    capacities=many(WATCH),
    deleted=many(table(place=COUNT, plan=PLAN)),
)
_EFFORT = table(
    model_id=TEXT,
    kind=_KIND,
    latest_start=FLAG,
    on_top_of=TEXT,
    past_horizon=FLAG,
    typed=many(table(latest_start=FLAG, most=_INTERVENTION)),
)
_UNCERTAINTY = table(
    model_id=TEXT,
    preset=optional(TEXT),
    ranges=optional(many(record(Range, name=TEXT, day=optional(NUMBER), low=NUMBER, high=NUMBER))),
    prefers_fit=FLAG,
    sampling=record(Sampling, draws=optional(COUNT), seed=WHOLE),
    shown_plan=TEXT,
    log_axis=FLAG,
    ranked_toll=one_of(peak=Toll.PEAK, infections=Toll.INFECTIONS, deaths=Toll.DEATHS, days_over=Toll.DAYS_OVER),
)
_RUNS = record(
    Settings, runs=COUNT, seed=WHOLE, method=one_of(auto=Method.AUTO, exact=Method.EXACT, leaps=Method.LEAPS)
)
_INFORMATION = record(
    Information,
    action_delay=NUMBER,
    report_delay=NUMBER,
    review=NUMBER,
    guess=NUMBER,
    gains=many(NUMBER, 2),
)

PLAN_PAGES = {
    "scenarios": table(models=many(_PLANNING)),
    "least_effort": table(models=many(_EFFORT)),
    "uncertainty": table(baselines=many(_UNCERTAINTY)),
    "chance": table(settings=_RUNS, plan=optional(TEXT), threshold=optional(within(WHOLE, 1, 1e100))),
    "control": table(limits=record(Limits, cap=NUMBER, max_reduction=NUMBER), information=_INFORMATION),
}
