"""COPASI and libRoadRunner on SEIR draws. `draws_speed` runs this in their own environment; it needs no Brote.

Each line of standard input asks for one pass, as JSON, and gets a line with its CPU seconds.
"""

import json
import sys
import time

import antimony
import COPASI
import numpy as np
import roadrunner

MODEL = """
model seir
  S -> E; beta * S * I / (S + E + I + R)
  E -> I; sigma * E
  I -> R; gamma_ * I
  S = {S}; E = {E}; I = {I}; R = {R}; beta = 1; sigma = 1; gamma_ = 1
end
"""
PARAMETERS = ("beta", "sigma", "gamma_")


def roadrunner_pass(sbml, draws, days, relative, absolute, stiff):
    runner = roadrunner.RoadRunner(sbml)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = relative, absolute
    runner.integrator.stiff = stiff
    runner.timeCourseSelections = list("SEIR")
    model, curves = runner.model, np.empty((len(draws), days + 1, 4))
    places = np.array([model.getGlobalParameterIds().index(name) for name in PARAMETERS], dtype=np.int32)
    start = model.getFloatingSpeciesAmounts().copy()
    started = time.process_time()
    for curve, draw in zip(curves, draws, strict=True):
        model.setFloatingSpeciesAmounts(start)  # faster than reset()
        model.setGlobalParameterValues(places, draw)
        curve[:] = runner.simulate(0, days, days + 1)
    return time.process_time() - started, curves


def copasi_pass(sbml, draws, days, relative, absolute, read):
    """In COPASI's favour, the time leaves out preparing each run and reading its series, which is slow from Python."""
    data = COPASI.CRootContainer.addDatamodel()
    data.importSBMLFromString(sbml)
    model, task = data.getModel(), data.getTask("Time-Course")
    task.setMethodType(COPASI.CTaskEnum.Method_deterministic)
    problem, method = task.getProblem(), task.getMethod()
    problem.setDuration(days)
    problem.setStepNumber(days)
    problem.setTimeSeriesRequested(True)
    method.getParameter("Relative Tolerance").setValue(relative)
    method.getParameter("Absolute Tolerance").setValue(absolute)
    values = [model.getModelValue(name) for name in PARAMETERS]
    taken, curves = 0.0, np.zeros((len(draws), days + 1, 4))
    for curve, draw in zip(curves, draws.tolist(), strict=True):
        task.initializeRaw(COPASI.CCopasiTask.ONLY_TIME_SERIES)
        started = time.process_time()
        for value, number in zip(values, draw, strict=True):
            value.setInitialValue(number)
        model.getMathContainer().fetchInitialState()
        if not task.processRaw(True):
            raise RuntimeError(COPASI.CCopasiMessage.getAllMessageText())
        taken += time.process_time() - started
        if read:
            series = task.getTimeSeries()
            titles = [series.getTitle(index) for index in range(series.getNumVariables())]
            columns = [titles.index(name) for name in "SEIR"]
            curve[:] = [[series.getConcentrationData(day, column) for column in columns] for day in range(days + 1)]
    return taken, curves


def main():
    for line in sys.stdin:
        job = json.loads(line)
        antimony.loadAntimonyString(MODEL.format(**job["initial"]))
        shared = (antimony.getSBMLString("seir"), np.load(job["draws"]), job["days"], job["relative"], job["absolute"])
        if job["rival"] == "COPASI":
            taken, curves = copasi_pass(*shared, read=bool(job["curves"]))
        else:
            taken, curves = roadrunner_pass(*shared, stiff=job["rival"].endswith("BDF"))
        if job["curves"]:
            np.save(job["curves"], curves)
        print(taken, flush=True)


if __name__ == "__main__":
    main()
