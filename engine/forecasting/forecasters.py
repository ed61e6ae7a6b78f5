"""The methods that a backtest can score."""

from collections.abc import Callable
from datetime import date

from ..anchoring.continuation import compile_from_counts
from ..anchoring.estimates import estimate_each
from ..anchoring.levels import Levels
from ..anchoring.scenarios import continuing, schools_out_on
from ..anchoring.steadying import reported_quantiles, steadied_quantiles
from ..groups import Floats
from ..progress import Progress
from ..scenario.anchor import Anchor
from ..scenario.presets import SEASON
from ..scenario.scenario import Scenario
from ..scenario.series import Series
from ..starts.running import run
from ..statistical.forecast import seasonal_forecast
from ..statistical.weeks import why_not
from .hubverse import HORIZONS

Forecaster = Callable[[Scenario, Series, list[date], Progress, str | None], dict[date, Floats]]
"""Quantiles ([horizon in `HORIZONS`, level]) from each date, using no count after that date."""


def by_filter(
    scenario: Scenario,
    series: Series,
    dates: list[date],
    progress: Progress,
    engine: str | None,
    quantiles: Callable[..., Floats] = reported_quantiles,
) -> dict[date, Floats]:
    """The model's runs "as now", from the filter's estimate on each date."""
    schools = {day: schools_out_on(scenario, day) for day in dates}
    made: dict[date, Floats] = {}
    for closed in set(schools.values()):
        alike = [day for day in dates if schools[day] == closed]
        for ensemble in estimate_each(scenario, series, alike, closed, engine):
            day, now = ensemble.as_of, Levels(scenario, ensemble, closed).reduction_now()
            progress(len(made) / len(dates), f"Forecasting from {day}")
            anchor = Anchor(as_of=day, reduction_now=now, schools_closed=closed)
            as_now = continuing(scenario, anchor, series.until(day), HORIZONS[-1])
            trace = run(compile_from_counts(ensemble, as_now, engine), engine).trace
            made[day] = quantiles(trace, series, ensemble, HORIZONS, scenario.seed)
    return made


def as_anchored(
    scenario: Scenario, series: Series, dates: list[date], progress: Progress, engine: str | None
) -> dict[date, Floats]:
    """What `anchor_scenario` follows: in a season the trained models, else the steadied filter."""
    people = sum(scenario.resolved_region().population)
    untrained = [day for day in dates if scenario.preset != SEASON or why_not(series, people, day)]
    filtered = by_filter(scenario, series, untrained, progress, engine, steadied_quantiles)
    steps = [horizon // series.step_days - 1 for horizon in HORIZONS]
    return filtered | {
        day: seasonal_forecast(series, people, day, HORIZONS[-1]).reported[steps]
        for day in dates
        if day not in filtered
    }
