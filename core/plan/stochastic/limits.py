"""What cannot be run by chance, and the bounds on work and memory. They are counts, the same on every computer."""

from core.errors import ComputationError, InputError
from core.i18n import msg
from core.model.model import Model
from core.model.scenario import Scenario
from core.plan.random_runs import LEVELS
from core.plan.stochastic.ensemble import MOST_PATHS
from core.plan.stochastic.settings import Method
from core.progress import Progress
from core.solve.accuracy import Array
from core.solve.curves import curves_of
from core.solve.stops import Reason, Stop

_MOST_PEOPLE = 1e15  # beyond 2**53, a float cannot count one more
_MOST_STATE_CELLS = 3_000_000
_MOST_RECORDED_CELLS = 25_000_000
_MOST_WORK = 8e9  # about two minutes
_RUNS_PER_CALL = 700  # a call into NumPy costs as much as this many runs in it
_FLOWS_PER_CALL = 2  # likewise for what is done once, whatever the flows


def check_scenario(scenario: Scenario, runs: int) -> None:
    model, people = scenario.model, sum(scenario.initial.values())
    if scenario.state_delays:
        raise InputError(
            msg(
                "This model has delays: its rates depend on past values, which do not say who moves now. "
                "To run it by chance, set the delays to 0, or use a model with a compartment for the wait, "
                "such as the exposed."
            )
        )
    if people < 2 and any(value % 1 for value in scenario.initial.values()):
        raise InputError(
            msg(
                "The compartments add up to {total:g}, so they seem to be shares. Chance acts on whole people: "
                "give the initial values as numbers of people, with rates to match.",
                total=people,
            )
        )
    if people > _MOST_PEOPLE:
        raise InputError(msg("Chance can count at most 10¹⁵ individuals. Lower the initial values."))
    curves = len(curves_of(model))
    if runs > (most := _MOST_STATE_CELLS // (curves + len(model.flows))):
        raise InputError(msg("So many runs of this model need too much memory. Ask for at most {most}.", most=most))
    if scenario.days > (most := _MOST_RECORDED_CELLS // (curves * (len(LEVELS) + 1 + MOST_PATHS))):
        raise InputError(
            msg("So many days of this model need too much memory. Shorten the horizon to {most} days.", most=most)
        )


def check_bounded(model: Model, state: Array, day: float) -> None:
    largest = state[: len(model.compartments)].max(axis=1)
    if largest.max() > _MOST_PEOPLE:
        raise ComputationError(Stop(day, Reason.UNBOUNDED, list(model.compartments)[largest.argmax()]).message)


class Budget:
    """Counts work, and reports progress as often."""

    def __init__(self, scenario: Scenario, method: Method, progress: Progress) -> None:
        self.day = 0.0
        self._horizon, self._method, self._progress = scenario.days, method, progress
        self._weight, self._spent = len(scenario.model.flows) + _FLOWS_PER_CALL, 0.0

    def foresee(self, events: float, runs: int) -> None:
        """Refuses at once what is bound to fail."""
        if events * self._cost(runs) > _MOST_WORK:
            raise ComputationError(
                msg(
                    "The exact method would take too long: each run has about {events:.0f} events. "
                    "Choose binomial leaps, or fewer runs.",
                    events=float(f"{events:.2g}"),
                )
            )

    def spend(self, runs: int) -> None:
        self._spent += self._cost(runs)
        self._progress(self.day / self._horizon)
        if self._spent > _MOST_WORK:
            remedy = (
                msg("Choose binomial leaps, or fewer runs.")
                if self._method is Method.EXACT
                else msg("Ask for fewer runs, shorten the horizon, or lower the largest rates.")
            )
            raise ComputationError(
                msg("The runs used up their work budget on day {day:.0f}. {remedy}", day=self.day, remedy=remedy)
            )

    def _cost(self, runs: int) -> float:
        return (runs + _RUNS_PER_CALL) * self._weight
