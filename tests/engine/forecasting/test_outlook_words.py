import pytest

from surgecast.engine import Scenario, Series, anchor_scenario, project
from surgecast.engine.results.outlook_words import peak_sentences


def sentences(latest=290, passed=0.0, late=0.0):
    peak = {
        "admissions": {"median": 900, "lower_95": 630, "upper_95": 1_800},
        "week_ending": {"median": "2026-01-03", "lower_95": "2025-12-20", "upper_95": "2026-01-10"}
        | {"lower_50": "2025-12-27", "upper_50": "2026-01-03"},
        "highest_so_far": {"admissions": 630, "week_ending": "2025-11-22"},
        "probability_passed": passed,
        "probability_in_last_week": late,
        "past_seasons": None,
    }
    counts = {"as_of": "2025-12-13", "latest_week": latest, "week_before": 150}
    return " ".join(peak_sentences(counts | {"peak": peak}))


@pytest.mark.parametrize(("late", "is_bounded"), [(0.02, True), (0.2, False)])
def test_the_end_of_the_period_is_not_given_as_the_latest_day_of_the_peak(late, is_bounded):
    said = sentences(late=late)
    assert ("between 20 December and 10 January" in said) == is_bounded
    assert ("then or later is about 1 in 5" in said) != is_bounded


@pytest.mark.parametrize(("latest", "start"), [(290, "are up again"), (100, "may have peaked")])
def test_counts_that_are_rising_again_are_not_headed_as_having_peaked(latest, start):
    assert sentences(latest, passed=0.6).startswith(f"Admissions {start}")


def test_the_headline_dates_the_peak_by_the_middle_half_of_the_runs():
    assert "about 900 a week, probably between 27 December and 3 January." in sentences()


def test_a_season_is_not_ranked_among_past_ones_while_the_runs_disagree():
    weekly = {"measure": "admissions", "disease": "flu", "step_days": 7}
    verdicts = []
    for start, values in (
        ("2025-11-01", [20, 24, 30, 38, 50, 66]),
        ("2026-01-31", [90, 80, 66, 50, 38, 30]),
    ):
        counts = Series(start=start, values=values, **weekly)
        season = anchor_scenario(Scenario(preset="season", state="CO", runs=100), counts)
        verdicts.append(project(season).summary()["forecast"]["peak"]["past_seasons"]["verdict"])
    assert verdicts == ["unclear", "below"]
