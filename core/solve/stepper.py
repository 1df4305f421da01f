"""SciPy's LSODA, one step at a time.

The public `scipy.integrate.LSODA` does the same at four times the cost, and leaks its work arrays on every
run. So this module, and no other, drives the routine beneath it, reusing one set of arrays for each thread.
The array positions are those of ODEPACK's documentation, counted from 0.
"""

import threading
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import ode

from core.solve.accuracy import HIGHEST_ORDER
from core.solve.codegen import Derivative
from core.solve.history import Piece

_ONE_STEP_WITHOUT_PASSING_END = 5
_FIRST_CALL = 1
_NUMERICAL_JACOBIAN = 2
_END, _LONGEST_STEP, _LAST_STEP, _NEXT_STEP, _POLYNOMIAL = 0, 5, 10, 11, 20
_LAST_ORDER, _NEXT_ORDER = 13, 14


class _Integrators(threading.local):
    def __init__(self) -> None:
        self._by_size: dict[int, Any] = {}

    def of_size(self, size: int) -> Any:
        if size not in self._by_size:
            solver: Any = (
                ode(lambda t, y: y)
                .set_integrator("lsoda", max_order_ns=HIGHEST_ORDER)
                .set_initial_value(np.zeros(size))
            )
            self._by_size[size] = solver._integrator
        return self._by_size[size]


_INTEGRATORS = _Integrators()


class Stepper:
    def __init__(
        self,
        derivative: Derivative,
        state: NDArray[np.float64],
        span: tuple[float, float],
        tolerances: tuple[float, NDArray[np.float64]],
        longest_step: float,
    ) -> None:
        self._lsoda = lsoda = _INTEGRATORS.of_size(len(state))
        self._derivative, self._state = derivative, state.copy()
        self.origin, self.end = span
        self._length, self._elapsed, self._status = self.end - self.origin, 0.0, _FIRST_CALL
        self._goal = (self._length, *tolerances, _ONE_STEP_WITHOUT_PASSING_END)
        self._storage = (
            lsoda.rwork,
            lsoda.iwork,
            None,
            _NUMERICAL_JACOBIAN,
            (),
            1,
            (),
            lsoda.state_doubles,
            lsoda.state_ints,
        )
        lsoda.state_doubles[:] = lsoda.state_ints[:] = lsoda.rwork[:] = 0
        lsoda.rwork[_END], lsoda.rwork[_LONGEST_STEP] = self._length, longest_step

    def step(self) -> Piece | None:
        """The polynomial of the next step, or None when the solver cannot take one."""
        lsoda, size = self._lsoda, len(self._state)
        reals, integers = lsoda.rwork, lsoda.iwork
        self._state, self._elapsed, self._status = lsoda.runner(
            self._derivative, self._state, self._elapsed, *self._goal, self._status, *self._storage
        )
        last_step, next_step = reals[_LAST_STEP : _NEXT_STEP + 1].tolist()
        if self._status < 0 or not (last_step > 0 and next_step > 0):
            return None
        order, next_order = integers[_LAST_ORDER : _NEXT_ORDER + 1].tolist()
        coefficients = reals[_POLYNOMIAL : _POLYNOMIAL + (order + 1) * size].tolist()
        # LSODA has rescaled to the next step only the powers that it will use there.
        for index in range((next_order + 1) * size, (order + 1) * size):
            coefficients[index] *= (next_step / last_step) ** (index // size)
        end = self.end if self._elapsed >= self._length else self.origin + self._elapsed
        return Piece(end, next_step, coefficients)
