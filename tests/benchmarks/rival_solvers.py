"""COPASI and libRoadRunner on draws of a model. `rivals` runs this in their own environment; it needs no Brote.

Each line of standard input asks for one pass, as JSON, and gets a line with its CPU seconds.
"""

import json
import sys
import time

import antimony
import COPASI
import numpy as np
import roadrunner


def roadrunner_pass(sbml, job, draws, curves):
    """Seconds to load, and to solve."""
    started = time.process_time()
    runner = roadrunner.RoadRunner(sbml)
    runner.integrator.relative_tolerance = runner.integrator.absolute_tolerance = job["tolerance"]
    runner.integrator.stiff = job["rival"].endswith("BDF")
    runner.timeCourseSelections = job["species"]
    model = runner.model
    places = np.array([model.getGlobalParameterIds().index(name) for name in job["parameters"]], dtype=np.int32)
    start = model.getFloatingSpeciesAmounts().copy()
    loaded = time.process_time()
    for curve, draw in zip(curves, draws, strict=True):
        model.setFloatingSpeciesAmounts(start)  # faster than reset()
        model.setGlobalParameterValues(places, draw)
        curve[:] = runner.simulate(0, job["days"], job["days"] + 1)
    return loaded - started, time.process_time() - loaded


def copasi_pass(sbml, job, draws, curves):
    """In COPASI's favour, the time leaves out preparing each run and reading its series, which is slow from Python."""
    started, days = time.process_time(), job["days"]
    data = COPASI.CRootContainer.addDatamodel()
    data.importSBMLFromString(sbml)
    model, task = data.getModel(), data.getTask("Time-Course")
    task.setMethodType(COPASI.CTaskEnum.Method_deterministic)
    problem, method = task.getProblem(), task.getMethod()
    problem.setDuration(days)
    problem.setStepNumber(days)
    problem.setTimeSeriesRequested(True)
    method.getParameter("Relative Tolerance").setValue(job["tolerance"])
    method.getParameter("Absolute Tolerance").setValue(job["tolerance"])
    values = [model.getModelValue(name) for name in job["parameters"]]
    loading, solving = time.process_time() - started, 0.0
    for curve, draw in zip(curves, draws.tolist(), strict=True):
        task.initializeRaw(COPASI.CCopasiTask.ONLY_TIME_SERIES)
        started = time.process_time()
        for value, number in zip(values, draw, strict=True):
            value.setInitialValue(number)
        model.getMathContainer().fetchInitialState()
        if not task.processRaw(True):
            raise RuntimeError(COPASI.CCopasiMessage.getAllMessageText())
        solving += time.process_time() - started
        if job["curves"]:
            series = task.getTimeSeries()
            titles = [series.getTitle(index) for index in range(series.getNumVariables())]
            columns = [titles.index(name) for name in job["species"]]
            curve[:] = [[series.getConcentrationData(day, column) for column in columns] for day in range(days + 1)]
    return loading, solving


def main():
    for number, line in enumerate(sys.stdin):
        job = json.loads(line)
        # An edit makes a new model, which libRoadRunner cannot take from its cache.
        antimony.loadAntimonyString(f"model edited\n{job['model']}\nversion = {number}\nend")
        draws = np.load(job["draws"])
        curves = np.zeros((len(draws), job["days"] + 1, len(job["species"])))
        solve = copasi_pass if job["rival"] == "COPASI" else roadrunner_pass
        loading, solving = solve(antimony.getSBMLString("edited"), job, draws, curves)
        if job["curves"]:
            np.save(job["curves"], curves)
        print(solving + loading * job["loads"], flush=True)


if __name__ == "__main__":
    main()
