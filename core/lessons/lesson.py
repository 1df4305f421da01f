"""A lesson as plain values. A paper's gallery entry is a lesson whose steps hold published numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from core.analysis.grids import Varied
from core.data.choices import Choices, Source
from core.estimate.fit.problem import Loss
from core.i18n import Text
from core.lessons.formulas import Formula, LiveText
from core.model.scenario import Scenario
from core.solve.curves import ModelCurve

FIRST_PAGE = "explore"


@dataclass(frozen=True)
class WantedFile:
    """One that cannot ship, and that the user is asked for."""

    pattern: str  # its usual name, with * for what changes between releases
    origin: Text


@dataclass(frozen=True, eq=False)
class Data:
    id: str
    name: Text
    source: Source | WantedFile
    choices: Choices
    curve: str | None  # the model's compartment, output or flow that it measures


@dataclass(frozen=True)
class FitSetup:
    free: tuple[str, ...]
    loss: Loss | None
    until: date | None
    days_ahead: float | None


@dataclass(frozen=True)
class PhaseSetup:
    starts: tuple[date, ...]
    infectious_days: float


@dataclass(frozen=True, eq=False)
class Setup:
    """Complete in itself, so that steps can be taken in any order."""

    scenario: Scenario
    page: str = FIRST_PAGE
    data: tuple[Data, ...] = ()
    curves: tuple[ModelCurve, ...] = ()  # none means the usual ones
    log_scale: bool = False
    equilibrium: int | None = None
    bifurcation: Varied | None = None
    sweep: tuple[str, tuple[float, ...]] | None = None
    fit: FitSetup | None = None
    phases: PhaseSetup | None = None


@dataclass(frozen=True)
class NumberQuestion:
    text: Text
    answer: Formula
    unit: Text
    within: float
    is_relative: bool

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return (self.answer,)

    def accepts(self, guess: float, values: Mapping[Formula, float]) -> bool:
        answer = values[self.answer]
        return is_within(guess, answer, self.within * abs(answer) if self.is_relative else self.within)


@dataclass(frozen=True)
class ChoiceQuestion:
    text: Text
    choices: tuple[Text, ...]
    formulas: tuple[Formula, ...]  # each says when its choice is right

    def accepts(self, guess: float, values: Mapping[Formula, float]) -> bool:
        return bool(values[self.formulas[int(guess)]])


@dataclass(frozen=True)
class Goal:
    text: Text
    test: Formula
    adjust: tuple[str, ...]
    readout: LiveText
    hint: Text
    solution: Scenario | None

    def is_fair(self, start: Scenario, present: Scenario) -> bool:
        """Whether nothing was changed but what may be. A shorter horizon would hide any peak."""

        def fixed(scenario: Scenario) -> object:
            values = {**scenario.parameters, **scenario.initial}
            return (
                {name: value for name, value in values.items() if name not in self.adjust},
                {change for change in scenario.changes if change.parameter not in self.adjust},
                scenario.days,
            )

        return fixed(start) == fixed(present)


@dataclass(frozen=True)
class Published:
    label: Text
    formula: Formula
    value: float | None  # None where the paper gives none
    within: float
    place: Text
    reason: Text

    def agrees(self, computed: float) -> bool:
        return self.value is not None and is_within(computed, self.value, self.within)


Question = NumberQuestion | ChoiceQuestion


@dataclass(frozen=True, eq=False)
class Step:
    title: Text
    text: Text
    show: Setup
    then: Setup  # once the question is answered; without one, the same as `show`
    question: Question | None
    goal: Goal | None
    published: tuple[Published, ...]
    explanation: LiveText

    @property
    def formulas(self) -> tuple[Formula, ...]:
        asked = self.question.formulas if self.question else ()
        aimed = (self.goal.test, *self.goal.readout.formulas) if self.goal else ()
        return (*asked, *aimed, *(row.formula for row in self.published), *self.explanation.formulas)


@dataclass(frozen=True, eq=False)
class Lesson:
    title: Text
    summary: Text
    source: Text
    steps: tuple[Step, ...]

    @property
    def wanted_files(self) -> list[WantedFile]:
        sources = (data.source for step in self.steps for data in (*step.show.data, *step.then.data))
        return list(dict.fromkeys(source for source in sources if isinstance(source, WantedFile)))


def is_within(value: float, target: float, margin: float) -> bool:
    """The edge counts, whatever rounding did to it."""
    return abs(value - target) <= margin + 1e-9 * abs(target)
