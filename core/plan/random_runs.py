"""What draws of uncertain values and runs by chance share."""

from core.errors import InputError
from core.i18n import msg

LEVELS = (0.025, 0.25, 0.5, 0.75, 0.975)  # of the quantiles that make a median and two bands
_LARGEST_SEED = 2**32 - 1


def check_seed(seed: float) -> None:
    if not 0 <= seed <= _LARGEST_SEED or seed % 1:
        raise InputError(msg("The seed must be a whole number from 0 to {most}.", most=_LARGEST_SEED))
