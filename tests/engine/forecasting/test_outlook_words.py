import pytest

from surgecast.engine.results.outlook_words import peak_sentences


def sentences(latest=290, passed=0.0, late=0.0):
    peak = {
        "admissions": {"median": 900, "lower_95": 630, "upper_95": 1_800},
        "week_ending": {"median": "2026-01-03", "lower_95": "2025-12-20", "upper_95": "2026-01-10"},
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
