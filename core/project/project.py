"""All the work that one `.brote` file holds, as immutable values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from core.data.choices import Choices
from core.data.result import Reading
from core.estimate.fit.result import Fit
from core.model.model import Model
from core.model.scenario import Scenario

Section = Mapping[str, Any]
"""Values under the names that the file gives them; `pages.py` and `view.py` list them."""


@dataclass(frozen=True)
class SavedDataset:
    """A series of the Data tab, without its file."""

    file: int  # shared by the series that were read from one file
    file_name: str | None  # without its folder; None for a pasted table
    title: str  # of an example or a pasted table
    choices: Choices
    reading: Reading | None  # None if it never gave a series
    target: str | None = None
    shown: bool = True


@dataclass(frozen=True)
class Project:
    scenario: Scenario
    models: tuple[Model, ...] = ()
    """Those to keep besides the ones referred to. Once read from a file, all that it holds."""
    datasets: tuple[SavedDataset, ...] = ()
    fits: tuple[Fit, ...] = ()
    """The latest is last."""
    pages: Mapping[str, Section] = field(default_factory=dict)
    """The choices of each page. One that is absent has its usual ones."""
    view: Mapping[str, Section] = field(default_factory=dict, compare=False)
    """Left out of comparisons: looking around is no change to the work."""
