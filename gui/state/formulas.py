"""Formulas derived and typeset on a worker. These jobs bring SymPy."""

from dataclasses import dataclass

from core.analysis.dynamics import Array, Dynamics
from core.i18n import Message, msg
from core.model.expression import TIME, Negative, Sum
from core.model.latex import matrix_latex, to_latex
from core.model.symbols import STAR, symbol_text
from core.model.text import to_text
from core.progress import Progress
from gui.typesetting import typeset_lines


@dataclass(frozen=True)
class Typeset:
    images: list[bytes]
    notes: list[Message]
    latex: str = ""
    text: str = ""  # for a screen reader


def _typeset(lines: list[str], notes: list[Message], text: str, ink: str, progress: Progress) -> Typeset:
    return Typeset(typeset_lines(lines, ink, progress), notes, "\n".join(lines), text)


def typeset_r0(dynamics: Dynamics, ink: str, progress: Progress) -> Typeset:
    from core.analysis.next_generation import layout_of
    from core.analysis.reproduction import reproduction_of
    from core.analysis.symbolic.r0 import r0_formula

    known = reproduction_of(dynamics)
    if known.absence:
        return Typeset([], [known.absence])
    formula, has_matrices = r0_formula(dynamics, known, progress), not layout_of(dynamics.model).echoes
    lines = [r"R_0 = \rho\left(F \, V^{-1}\right)"] * has_matrices
    notes = (
        [] if has_matrices else [msg("Cases leave after a fixed time, so R₀ comes from the characteristic equation.")]
    )
    if formula and formula.r0:
        lines = [f"{lines[0] if lines else 'R_0'} = {to_latex(formula.r0)}"]
    else:
        notes.append(msg("No short formula was found for R₀, so it is computed from the numbers."))
    if formula:
        lines += [rf"F = {matrix_latex(formula.new)} \qquad V = {matrix_latex(formula.leaving)}"] * has_matrices
        if any(name.endswith(STAR) for name in formula.symbols):
            notes.append(msg("A star marks a value at the disease-free state."))
        if totals := [symbol_text(name) for name in formula.symbols if not name.endswith(STAR)]:
            notes.append(msg("{names}: the population at the disease-free state.", names=", ".join(totals)))
        if formula.zeros:
            notes.append(msg("It holds while {names} = 0.", names=" = ".join(map(symbol_text, formula.zeros))))
    return _typeset(lines, notes, f"R0 = {to_text(formula.r0)}" if formula and formula.r0 else "", ink, progress)


def typeset_jacobian(dynamics: Dynamics, state: Array, ink: str, progress: Progress) -> Typeset:
    from core.analysis.symbolic.jacobian import jacobian_formulas

    formulas = jacobian_formulas(dynamics, state, progress)
    names = {delay: f"J_{{{to_latex(Sum((TIME, Negative(delay))))}}}" if delay else "J" for delay in formulas}
    lines = [f"{names[delay]} = {matrix_latex(matrix)}" for delay, matrix in formulas.items()]
    notes = [] if formulas else [msg("No short formulas were found for this Jacobian, so only its numbers are shown.")]
    return _typeset(lines, notes, "", ink, progress)
