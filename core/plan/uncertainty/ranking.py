"""Partial rank correlation: how far an outcome rises or falls with one input, once the others are allowed for."""

import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_SPARE_DRAWS = 10
_NOTHING_LEFT = 1e-9  # of a variance


def partial_rank_correlations(inputs: Array, outcome: Array) -> Array:
    """`inputs` has a row for each draw; those whose outcome is NaN are left out. NaN where nothing varies."""
    known, count = ~np.isnan(outcome), inputs.shape[1]
    correlations = np.full(count, np.nan)
    if known.sum() < count + _SPARE_DRAWS:
        return correlations
    # In single precision, an outcome that differs only by the solver's error ties.
    tied = (outcome[known] / (abs(outcome[known]).max() or 1.0)).astype(np.float32).astype(float)
    ranks = np.column_stack([*map(_centred_ranks, inputs[known].T), _centred_ranks(tied)])
    products = ranks.T @ ranks
    if not products[count, count]:
        return correlations
    for index in np.flatnonzero(products.diagonal()[:count]).tolist():
        pair, others = np.array([index, count]), np.delete(np.arange(count), index)
        across = products[np.ix_(others, pair)]
        left = products[np.ix_(pair, pair)] - across.T @ np.linalg.pinv(products[np.ix_(others, others)]) @ across
        has_left = left.diagonal() > _NOTHING_LEFT * products.diagonal()[pair]
        if has_left[0]:
            correlations[index] = left[0, 1] / math.sqrt(left[0, 0] * left[1, 1]) if has_left[1] else 0.0
    return correlations.clip(-1, 1)


def noise_level(draws: int, inputs: int) -> float:
    """An input that does not matter stays within this, 19 times in 20 (Fisher's transformation)."""
    return math.tanh(1.96 / math.sqrt(max(draws - inputs - 2, 1)))


def _centred_ranks(values: Array) -> Array:
    """Equal values share their mean rank."""
    _, group, sizes = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((sizes.cumsum() - sizes / 2)[group] - len(values) / 2)
