"""Refuses a population too small for the data: its estimates would describe that mistake, and not the outbreak."""

from core.data.series import Floats
from core.estimate.counts import NeedsChoice
from core.estimate.fit.population import TOTAL, people_in, total_of
from core.estimate.fit.preparation import Prepared
from core.estimate.fit.problem import Observed, is_flow
from core.estimate.fit.result import Fit
from core.estimate.fit.unknowns import Role
from core.estimate.transmission import people_text
from core.i18n import msg
from core.model import roles
from core.model.model import INFECTIONS
from core.solve.curves import Measure

_EXCESS = 1.2  # noise alone may take a sum this far past the population
_SHORTFALL = 0.5


def check_room(prepared: Prepared) -> None:
    """Before the search, where the model's structure settles it."""
    problem, model = prepared.problem, prepared.problem.scenario.model
    if {people_in(model)[0], TOTAL} & {free.name for free in problem.free}:
        return
    estimated = {unknown.series for unknown in prepared.unknowns if unknown.role is Role.REPORTING}
    for index, (observed, points) in enumerate(zip(problem.observed, prepared.points, strict=True)):
        target = observed.target
        is_once = is_flow(target) and target.name == INFECTIONS and roles.infects_each_person_once(model)
        is_present = target.measure is Measure.COMPARTMENT and target.name in people_in(model)
        if is_once or (is_present and all(flow.source or flow.target not in people_in(model) for flow in model.flows)):
            share = 1.0 if index in estimated else observed.reporting
            _check(observed, points.values / share, total_of(problem.scenario))


def check_reach(fit: Fit) -> None:
    """With births or reinfection, cases may outnumber the people, but then the fitted curve has to reach them."""
    for curve in fit.curves:
        if curve.is_no_better_than_flat or curve.expected.sum() < _SHORTFALL * curve.values.sum():
            _check(curve.observed, curve.values, total_of(fit.scenario))


def _check(observed: Observed, values: Floats, total: float) -> None:
    people = float(values.sum() if is_flow(observed.target) and not observed.series.window else values.max())
    if people > _EXCESS * total:
        raise NeedsChoice(
            "--population",
            msg(
                "“{name}” stands for {count} people, but the model has only {total}. Give the real population.",
                name=observed.series.name,
                count=people_text(people),
                total=people_text(total),
            ),
        )
