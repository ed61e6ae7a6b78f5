"""Compiles an anchored scenario, to run on from its ensemble."""

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..groups import Floats
from ..kernel.choice import engine_name
from ..model.fingerprint import fingerprint
from ..model.reproduction import WEEK
from ..model.state import Trace
from ..model.symbols import Parameter
from ..progress import Progress, silent
from ..remembering import Recent
from ..scenario.plans import measures_of, plan_without_holidays
from ..scenario.scenario import Scenario
from ..starts.from_counts import FromCounts
from ..starts.running import Compiled, run
from . import steadying
from .contacts import without_measures
from .ensemble import Ensemble
from .estimate_report import estimate_report
from .estimates import estimate
from .first_day import FirstDay
from .levels import Levels
from .settings import SETTINGS

# Another machine's arithmetic may round the estimate to the neighbouring percentage.
_ROUNDING = 0.0101
_factors = Recent[Floats](16_000_000, lambda factors: factors.nbytes)


def ensemble_of(
    scenario: Scenario, engine: str | None = None, progress: Progress = silent
) -> Ensemble:
    """The ensemble that an anchored scenario continues from."""
    anchor, series = scenario.anchor, scenario.observed
    if anchor is None or series is None:
        raise InputError("anchor is missing: this scenario does not continue from observed counts.")
    anchor.check(series, scenario.start_date, scenario.phases)
    return estimate(scenario, series, anchor.as_of, anchor.schools_closed, engine, progress)


def compile_from_counts(
    ensemble: Ensemble, scenario: Scenario, engine: str | None = None
) -> Compiled:
    """The scenario on from its ensemble. `details["anchor"]` holds the fit and the cautions."""
    levels = Levels.of(scenario, ensemble)
    now, plan = _reduction_now(scenario, levels), plan_without_holidays(scenario)
    first = FirstDay.of(scenario, ensemble)
    start = FromCounts(
        plan=plan_without_holidays(scenario, 1),
        period_days=plan.days,
        runs=scenario.runs,
        deterministic=scenario.deterministic,
        # The counts and the filter already settle how many are infected and admitted.
        drawn=(Parameter.EFFECT, Parameter.CRITICAL_STAY) if scenario.doubt else (),
        people=first.people,
        recent_admissions=first.recent_admissions,
        critical=first.critical,
        log_rate=ensemble.log_rate,
        kept=levels.kept(now),
        drift_spread=SETTINGS.drift_spread,
        drift_days=SETTINGS.drift_days,
    )
    plan = replace(measures_of(scenario), before=now).apply(plan)
    plan = replace(plan, doubted=np.ones(plan.days, dtype=bool), doubted_from=now)
    if scenario.anchor and scenario.anchor.method == "steadied" and steadying.applies(ensemble):
        plan = replace(plan, admitting=_steadying(levels, start, now, engine))
    return Compiled(plan, start, details={"anchor": estimate_report(levels, now, first.counts)})


def _steadying(levels: Levels, start: FromCounts, now: float, engine: str | None) -> Floats:
    """From the filter's runs "as now", which no measure or later last day changes."""
    scenario, series = levels.scenario, levels.scenario.observed
    assert series is not None
    days = min(WEEK * ((scenario.days + 3) // WEEK + 1), steadying.LAST_DAY) + 1
    as_now = without_measures(scenario, scenario.start_date if levels.schools_closed else None)
    plan = replace(plan_without_holidays(as_now, days), reduction=np.full(days, now))
    own = replace(start, period_days=days, critical=None)
    reference = replace(own, runs=steadying.REFERENCE_RUNS, deterministic=False)

    def runs_with(admitting: Floats | None, start: FromCounts = reference) -> Trace:
        return run(Compiled(replace(plan, admitting=admitting), start), engine).trace

    def factors() -> Floats:
        plain = runs_with(None, own)
        return steadying.admitting(runs_with, plain, series, levels.ensemble, scenario.seed)

    found = _factors.get(
        fingerprint((engine_name(engine), plan, own, series.until(scenario.start_date))), factors
    )
    return np.pad(found, ((0, max(scenario.days - days, 0)), (0, 0)), constant_values=1)


def _reduction_now(scenario: Scenario, levels: Levels) -> float:
    estimated = levels.reduction_now()
    stored = scenario.anchor.reduction_now if scenario.anchor else None
    if stored is None:
        return estimated
    if abs(stored - estimated) > _ROUNDING or stored == 1:
        raise InputError(
            f"anchor.reduction_now is {stored:g}, but with these assumptions the counts give "
            f"{estimated:g}; estimate again, under Local data or with "
            "`surgecast forecast`."
        )
    return stored
