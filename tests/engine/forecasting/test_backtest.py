from datetime import date, timedelta

import numpy as np
import pytest

from surgecast.engine.anchoring.scenarios import anchor_scenario
from surgecast.engine.errors import InputError
from surgecast.engine.forecasting.backtest import backtest, forecast_dates
from surgecast.engine.forecasting.hubverse import hubverse_frame
from surgecast.engine.forecasting.scoring import (
    HUB_LEVELS,
    covers,
    flat_baseline,
    weighted_interval_score,
)
from surgecast.engine.run import project
from surgecast.engine.scenario.scenario import Scenario
from surgecast.engine.scenario.series import Series

BASE = Scenario(runs=60)


def series(values, measure="census", step_days=1):
    # Schools break up on 28 May, between two forecast dates.
    return Series(measure=measure, start="2024-04-20", step_days=step_days, values=values)


@pytest.mark.parametrize("observed", [-3.0, 4.2, 11.0, 60.0])
def test_the_score_is_the_weighted_sum_of_interval_scores(observed):
    quantiles = np.linspace(0, 5, 23) ** 2
    total = abs(observed - quantiles[11]) / 2
    for index in range(11):
        alpha, low, high = 2 * HUB_LEVELS[index], quantiles[index], quantiles[22 - index]
        outside = max(low - observed, 0) + max(observed - high, 0)
        total += alpha / 2 * (high - low + 2 / alpha * outside)
    assert weighted_interval_score(quantiles, observed) == pytest.approx(total / 11.5)


def test_coverage_uses_the_central_bands_with_their_ends():
    counts = np.array([0.02, 0.025, 0.25, 0.76, 0.975, 0.98])
    assert covers(HUB_LEVELS, counts, 0.95).tolist() == [False, True, True, True, True, False]
    assert covers(HUB_LEVELS, counts, 0.5).tolist() == [False, False, True, False, False, False]


@pytest.mark.parametrize("days", [15, 60])
def test_the_baseline_is_flat_with_the_spread_of_past_changes(days):
    quantiles = flat_baseline(series([0] * 20 + list(range(100, 100 + days))), 14)
    last = 99 + days
    assert quantiles[[0, 11, 22]] == pytest.approx([last - 14, last, last + 14])


def test_the_baseline_is_never_negative():
    assert flat_baseline(series(list(range(40, 0, -1))), 7)[0] == 0


def test_forecast_dates_are_weekly_and_skip_what_cannot_be_scored():
    values = [0] * 3 + [9] * 60
    values[38] = None
    first = date(2024, 4, 23) + timedelta(28)
    assert forecast_dates(series(values)) == [first + timedelta(days) for days in (0, 14, 21)]
    with pytest.raises(InputError, match="No forecast date"):
        backtest(BASE, series([9] * 30))


@pytest.mark.parametrize(
    ("measure", "step_days"), [("census", 1), ("admissions", 1), ("admissions", 7)]
)
def test_each_backtest_forecast_is_the_one_made_without_any_later_count(measure, step_days):
    days = np.arange(0, 57, step_days)
    rhythm = np.where(days % 7 == 1, 0.6, 1) if measure == "admissions" else 1
    counts = np.random.default_rng(3).poisson(60 * 1.02**days * rhythm)
    whole = series(counts.tolist(), measure, step_days)
    result = backtest(BASE, whole)
    assert len(set(result.dates)) == 4

    for day in (result.dates[0], result.dates[-1]):
        alone = hubverse_frame(project(anchor_scenario(BASE, whole.until(day), days=28)))
        made = result.hubverse().query("reference_date == @day.isoformat()")
        assert len(made) >= 23
        assert len(made.merge(alone)) == len(made)
    index = result.dates.index(result.dates[-1])
    assert result.observed[index] == counts[-1]
    assert result.baseline[index, 11] == counts[-1 - 7 // step_days]


def test_weekly_admissions_are_forecast_as_weekly_sums():
    projection = project(anchor_scenario(BASE, series([350] * 8, "admissions", 7), days=28))
    medians = hubverse_frame(projection, "48").query("output_type_id == 0.5")
    assert medians["horizon"].tolist() == [1, 2, 3, 4]
    assert medians["value"].to_numpy() == pytest.approx(350, rel=0.25)
    assert set(zip(medians["target"], medians["location"], strict=True)) == {("wk inc hosp", "48")}


def test_a_season_is_not_scored_on_the_pandemics_counts():
    counts = Series(measure="admissions", start="2021-11-06", step_days=7, values=[200] * 24)
    season = Scenario(preset="season", state="CO", disease="covid", runs=20)
    later = backtest(season, counts)
    assert (later.scenario.preset, later.dates[0]) == ("season", date(2022, 3, 5))
    assert backtest(season, counts, last_date="2021-12-18").scenario.is_study
