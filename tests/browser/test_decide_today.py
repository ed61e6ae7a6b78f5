"""The pages under Decide, in a season and in an outbreak."""

import re

import pytest
from playwright.sync_api import expect

from surgecast.engine import Scenario, Series, anchor_scenario

OF_THE_STUDIES = re.compile(r"\border\b|\blift(ing|ed)?\b|\bstudy's\b|Austin|open up", re.I)
SEASON = Scenario(preset="season", runs=2, start_date="2026-10-01", end_date="2027-02-15")
OUTBREAK = Scenario(preset="outbreak", runs=2, start_date="2027-01-04", end_date="2027-04-01")


def visit(dashboard, tab, part, text):
    page = dashboard.page
    page.locator("#tabs").get_by_text(tab).click()
    expect(page.locator(part)).to_contain_text(text)
    assert not OF_THE_STUDIES.search(page.locator("#page").inner_text())


def test_a_season_has_no_frontier_and_is_offered_each_disease_for_alerts(dashboard):
    page = dashboard.open("compare", SEASON)
    visit(dashboard, "Compare", "#compare-table", "over 85% full in 0% of runs")
    visit(dashboard, "Safe frontier", "#frontier-finding", re.compile("no frontier.*85% full"))
    expect(page.locator("#frontier-map")).to_be_hidden()
    visit(dashboard, "What drives it", "#drivers-results", "in every disease at once")
    visit(dashboard, "Alert stages", "#alerts-choice", "one disease")
    expect(page.locator("#alerts-choice button")).to_have_count(3)
    page.get_by_role("button", name="RSV alone").click()
    visit(dashboard, "Alert stages", "#alerts-days", "Normal")
    assert dashboard.scenario() == SEASON.replace(disease="rsv")
    page.go_back()
    expect(page.locator("#alerts-choice button")).to_have_count(3)
    assert dashboard.scenario() == SEASON


@pytest.mark.thorough
def test_one_disease_alone_keeps_the_counted_beds(dashboard):
    weekly = {"start": "2025-11-08", "step_days": 7}
    flu, rsv = (
        Series(measure="admissions", disease=name, values=[9, 12, 16, 21, 28, 35], **weekly)
        for name in ("flu", "rsv")
    )
    beds = [Series(measure=m, values=[n] * 6, **weekly) for m, n in (("beds", 900), ("free", 90))]
    forecast = anchor_scenario(Scenario(preset="season", runs=4, other_counts=[rsv, *beds]), flu)
    page = dashboard.open("alerts", forecast)
    page.get_by_role("button", name="Flu alone").click()
    expect(page.locator("#alerts-days")).to_contain_text("Normal")
    alone = dashboard.scenario()
    assert (alone.diseases, alone.capacity.beds) == (("flu",), 900)
    assert 0.1 < alone.capacity.beds_share < forecast.capacity.beds_share


def test_an_outbreak_has_a_frontier_and_stages(dashboard):
    page = dashboard.open("compare", OUTBREAK)
    visit(dashboard, "Safe frontier", "#frontier-notes", "hold from the first day")
    expect(page.locator("#frontier-map")).to_be_visible()
    expect(page.locator("#frontier-finding")).to_be_empty()
    visit(dashboard, "Alert stages", "#alerts-source", "assumed")
