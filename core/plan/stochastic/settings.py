"""What the user chooses about a set of random runs."""

from dataclasses import dataclass
from enum import StrEnum

from core.errors import InputError
from core.i18n import msg
from core.plan.random_runs import check_seed

MOST_RUNS = 100_000


class Method(StrEnum):
    AUTO = "auto"
    EXACT = "exact"
    LEAPS = "leaps"


@dataclass(frozen=True)
class Settings:
    runs: int = 1000
    seed: int = 1
    method: Method = Method.AUTO

    def __post_init__(self) -> None:
        if not 1 <= self.runs <= MOST_RUNS or self.runs % 1:
            raise InputError(msg("The number of runs must be a whole number from 1 to {most}.", most=MOST_RUNS))
        check_seed(self.seed)
        object.__setattr__(self, "runs", int(self.runs))
        object.__setattr__(self, "seed", int(self.seed))
        object.__setattr__(self, "method", Method(self.method))
