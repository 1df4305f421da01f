"""One step of Dormand and Prince's eighth-order method for many members, each with its own step and error."""

import math
from functools import partial

import numpy as np
from numpy.polynomial.polynomial import Polynomial, polyval
from scipy.integrate import DOP853

from core.solve.accuracy import Array
from core.solve.batch_members import Flags, Indexes
from core.solve.batch_rates import Flows, effects_of

_END = 12  # the stage at the end of the step; the three after it serve to interpolate
_STAGES = 16
_PROBES = np.array([0.3, 0.55])  # shares of the step at which the interpolation is checked
_ERROR_PER_DEFECT = 0.1
_PARTS, _ROUNDS = 16, 5  # of the search for a zero


def _interpolation() -> Array:
    """The stages' weights in each power, from the first, of the share of the step."""
    whole, (first, last) = np.pad(DOP853.B, (0, _STAGES - _END)), np.eye(_STAGES)[[0, _END]]
    terms = [whole, first - whole, 2 * whole - first - last, *DOP853.D]
    basis, weights = Polynomial([1.0]), np.zeros((len(terms) + 1, _STAGES))
    for order, term in enumerate(terms):
        basis *= Polynomial([1.0, -1.0] if order % 2 else [0.0, 1.0])
        weights[: len(basis.coef)] += np.outer(basis.coef.astype(float), term)
    return weights[1:]


def _tableau(powers: Array) -> tuple[Array, Array, Array]:
    """Each stage's share of the step and its weights, with the probes as further stages; and the defects' weights."""
    shares, orders = np.concatenate([DOP853.C, [1.0], DOP853.C_EXTRA, _PROBES]), np.arange(1, len(powers) + 1)
    weights = np.zeros((len(shares), len(shares)))
    weights[:_END, :_END], weights[_END, :_END] = DOP853.A, DOP853.B
    weights[_END + 1 :, :_STAGES] = np.vstack([DOP853.A_EXTRA, _PROBES[:, None] ** orders @ powers])
    return shares, weights, np.hstack([orders * _PROBES[:, None] ** (orders - 1) @ powers, -np.eye(len(_PROBES))])


_POWERS = _interpolation()
SHARES, _WEIGHTS, _DEFECTS = _tableau(_POWERS)
TERMS = 1 + len(_POWERS)
_EMBEDDED = np.array([DOP853.E5, DOP853.E3])


class Scratch:
    """Large arrays that each step takes over from the last. Fresh memory costs as much as the arithmetic in it."""

    def __init__(self) -> None:
        self._kept: dict[str, Array] = {}

    def __call__(self, use: str, *shape: int) -> Array:
        size = math.prod(shape)
        if use not in self._kept or len(self._kept[use]) < size:
            self._kept[use] = np.empty(2 * size)
        return self._kept[use][:size].reshape(shape)

    def product(self, use: str, left: Array, right: Array) -> Array:
        return np.matmul(left, right, out=self(use, *right.shape[:-2], len(left), right.shape[-1]))


class Step:
    """Arrays have a column for each member. The stages hold flows, so that the totals cost nothing."""

    def __init__(
        self, flows: Flows, days: Array, state: Array, lengths: Array, delayed: Array, scratch: Scratch
    ) -> None:
        """`delayed` holds the delayed compartments at each stage."""
        self.days, self.start, self.lengths = days, state, lengths
        self._effects, self._scratch = effects_of(flows.model), scratch
        count, width = len(flows.model.compartments), self._effects.shape[1]
        stages = scratch("stages", len(SHARES), width, len(days))
        self._stages = stages.reshape(len(SHARES), -1)
        # One product turns the flows so far, stacked on the first levels, into levels. No rate reads a total.
        stack, levels = scratch("stack", width + count, len(days)), scratch("levels", count, len(days))
        stack[width:] = state[:count]
        moved, onto_levels = stack[:width].reshape(-1), np.hstack([self._effects[:count], np.eye(count)])
        rows = [*levels]
        flows.fill(stages[0], days, state[:count], delayed[0], lengths)
        sides = flows.sides(days, state[:count], delayed[0])
        for stage in range(1, len(SHARES)):
            np.dot(_WEIGHTS[stage, :stage], self._stages[:stage], out=moved)
            np.dot(onto_levels, stack, out=levels)
            moments = days + SHARES[stage] * lengths if flows.reads_time else days
            flows.fill(stages[stage], moments, rows, delayed[stage], lengths)
            if stage == _END:
                self.end = state + self._effects @ stack[:width]
                self._has_crossed = (flows.sides(moments, levels, delayed[stage]) != sides).any(axis=0)
        self._powers = scratch.product("powers", _POWERS, self._stages[:_STAGES]).reshape(len(_POWERS), width, -1)

    def errors(self, allowed: Array) -> Array:
        """Each member's largest, as a share of what is allowed.

        It is judged by how far the polynomial's slope is from the rates. The method's usual estimate looks only at
        the end, and a long step can end well yet be far off halfway.
        """
        weights = 1 / allowed
        errors = _ERROR_PER_DEFECT * self._largest(_DEFECTS, weights)
        if self._has_crossed.any():  # across a jump or a corner, the embedded methods of low order are safer
            errors = np.maximum(errors, self._has_crossed * self._largest(_EMBEDDED, weights))
        return np.where(np.isnan(errors), np.inf, errors)

    def _largest(self, estimators: Array, weights: Array) -> Array:
        in_flows = self._scratch.product("in flows", estimators, self._stages[: estimators.shape[1]])
        estimates = self._scratch.product("estimates", self._effects, in_flows.reshape(-1, *self._powers.shape[1:]))
        np.abs(estimates, out=estimates)
        estimates *= weights
        return np.asarray(estimates.max(axis=(0, 1)))

    def states(self, members: Indexes, shares: Array) -> Array:
        """A row for each of `members`, at its share of the step. The next call overwrites them."""
        scratch, (size, width) = self._scratch, self._effects.shape
        moved, taken = scratch("moved", 2, width, len(members))
        self._powers[-1].take(members, axis=1, out=moved, mode="clip")
        moved *= shares
        for coefficients in self._powers[-2::-1]:
            moved += coefficients.take(members, axis=1, out=taken, mode="clip")
            moved *= shares
        states = scratch.product("states", moved.T, self._effects.T)
        states += self.start.T.take(members, axis=0, out=scratch("starts", len(members), size), mode="clip")
        return states

    def final_slopes(self, members: Indexes) -> Array:
        """Each variable's change in a day, at the end of the step."""
        flows = self._stages[_END].reshape(self._powers.shape[1:])
        return self._effects @ flows[:, members] / self.lengths[members]

    def polynomials(self, rows: int | slice) -> Array:
        """Those of one or more variables, by rising power of the share of the step."""
        polynomials = np.empty((TERMS, *self.start[rows].shape))
        polynomials[0] = self.start[rows]
        np.matmul(self._effects[rows], self._powers, out=polynomials[1:])
        return polynomials

    def first_zero(self, row: int, among: Flags) -> Array:
        """The share of the step at which a variable falls below zero. Infinite for members where it does not."""
        polynomials = self.polynomials(row)
        grid, zeros = np.arange(_PARTS + 1.0)[:, None] / _PARTS, np.full(len(among), np.inf)
        falling = np.flatnonzero(among & (grid ** np.arange(len(polynomials)) @ polynomials < 0).any(axis=0))
        if len(falling):
            value_at = partial(polyval, c=polynomials[:, falling], tensor=False)
            before, width = np.zeros(len(falling)), 1.0
            for _ in range(_ROUNDS):
                is_above = value_at(before + width * grid[1:-1]) >= 0
                width /= _PARTS
                before += width * is_above.cumprod(axis=0).sum(axis=0)
            above, below = value_at(before), value_at(before + width)
            zeros[falling] = before + width * np.nan_to_num(above / (above - below)).clip(0, 1)
        return zeros
