"""The measures that also need a series, or what the window has fitted to it."""

import numpy as np

from core.analysis.comparison import compare, first_date
from core.data.series import Floats
from core.estimate.fit.outlook import Check
from core.estimate.fit.problem import target_named
from core.estimate.fit.result import Estimate
from core.i18n import msg
from core.lessons.measures import ModelMeasures, present, ranked
from core.lessons.situation import Situation
from core.progress import Progress


class Measures(ModelMeasures):
    def __init__(self, situation: Situation, progress: Progress) -> None:
        super().__init__(situation.scenario, progress)
        self._situation = situation
        self._data = {data.id: (data, series) for data, series in situation.series}

    def data_peak(self, name: str) -> float:
        return float(self._data[name][1].values.max())

    def data_total(self, name: str) -> float:
        return float(self._data[name][1].values.sum())

    def rmse(self, name: str) -> float:
        return float(np.sqrt(np.mean(self._residuals(name) ** 2)))

    def compared(self, name: str) -> float:
        return len(self._residuals(name))

    def fitted(self, name: str) -> float:
        return self._estimate(name).value

    def fitted_low(self, name: str) -> float:
        return self._estimate(name).low

    def fitted_high(self, name: str) -> float:
        return self._estimate(name).high

    def fitted_rmse(self, name: str) -> float:
        curves = present(self._situation.fit).curves
        return ranked([curve.rmse for curve in curves if curve.observed.series is self._data[name][1]], 1)

    def fitted_infected(self) -> float:
        return ModelMeasures(present(self._situation.fit).scenario, self._progress).total_infected()

    def projected_peak(self) -> float:
        return float(present(self._situation.projection).peaks[0][0])

    def projected_peak_low(self) -> float:
        return float(present(self._situation.projection).peaks[0][1])

    def projected_peak_high(self) -> float:
        return float(present(self._situation.projection).peaks[0][2])

    def held_out(self) -> float:
        return self._check.count

    def held_out_inside(self) -> float:
        return self._check.inside

    def phase_r0(self, rank: int) -> float:
        return present(ranked(present(self._situation.growth).phases, rank).r0)

    def phase_rate(self, rank: int) -> float:
        return present(ranked(present(self._situation.growth).phases, rank).rate)

    @property
    def _check(self) -> Check:
        return present(present(self._situation.projection).checks[0])

    def _estimate(self, name: str) -> Estimate:
        fit = present(self._situation.fit)
        return ranked([one for one in (*fit.estimates, *fit.reproduction) if one.key == name], 1)

    def _residuals(self, name: str) -> Floats:
        """As Explore draws them: the reports that fall within the run, less the model."""
        (data, series), run = self._data[name], self._run
        chosen = data.curve and target_named(run.scenario.model, data.curve).key
        comparison = present(compare(series, run, run.scenario.start or first_date(series), chosen))
        expected = comparison.expected
        if expected is None:
            expected = np.interp(comparison.days, run.times, comparison.target.values(run))
        residuals: Floats = (comparison.observed - expected)[comparison.within(run.scenario.days)]
        residuals = residuals[~np.isnan(residuals)]
        return present(residuals if len(residuals) else None, msg("No date of the series falls within the run."))
