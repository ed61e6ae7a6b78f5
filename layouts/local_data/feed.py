"""The card that gets the CDC's counts."""

from typing import Any

import dash_mantine_components as dmc
from dash import html

from ...engine.feed.place_counts import wants_season
from ...engine.scenario.disease_files import VIRUSES, disease_title
from ...engine.scenario.scenario import Scenario
from ...engine.words import written
from ...service.feed import Fetched
from ...service.settings import get_settings
from .. import parts


def _button(text: str, action: str, **props: Any) -> Any:
    return dmc.Button(text, id={"feed-action": action}, **props)


def card(scenario: Scenario) -> Any:
    """Nothing, if the operator has turned the feed off."""
    if not get_settings().cdc_feed:
        return None
    hint = ["Each state's weekly admissions for flu, COVID-19 and RSV, and how full its beds are."]
    if not scenario.state:
        hint.append(f"They will be scaled to the population of {scenario.resolved_region().name}.")
    if wants_season(scenario):
        hint.append("The scenario will change to this season, with its own dates and no measures.")
    if scenario.observed:
        hint.append("They take the place of the scenario's counts, and your plan stays.")
    return parts.card(
        "The CDC's counts",
        parts.buttons(dmc.Button("Get the latest counts", id="feed-get")),
        html.Div(id="feed-outcome", role="status"),
        hint=" ".join(hint),
        id="feed-card",
    )


def _count(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:.2g}"


def received(fetched: Fetched, scenario: Scenario, action: str) -> list[Any]:
    """The latest week of each disease, and the button that takes them."""
    held = {(s.disease, s.measure): s for s in (scenario.observed, *scenario.other_counts) if s}
    diseases = [name for name in VIRUSES if (name, "admissions") in held]
    rows = []
    for name in diseases:
        week = held[name, "admissions"].end
        found = (held.get((name, measure)) for measure in ("admissions", "census", "icu"))
        counts = [dict(series.points()).get(week) if series else None for series in found]
        label = disease_title(name)
        if week != fetched.counts.last_week():
            label += f" (to {written(week)})"
        rows.append([label, *("not given" if n is None else _count(n) for n in counts)])
    return [
        parts.notice(fetched.describe()),
        *(parts.notice(text, warning=True) for text in fetched.warnings),
        parts.table("The latest week", ["Latest week", "Admitted", "In hospital", "In ICU"], rows),
        parts.buttons(_button("Show the forecast", action)),
    ]


def failed(reason: str, kept: Fetched | None) -> list[Any]:
    """Why, and what to do instead."""
    choices = [_button("Show a typical season", "season", variant="default")]
    copy = ""
    if kept:
        choices.insert(0, _button("Use the last copy", "copy"))
        copy = f"use the last copy, which goes up to {written(kept.counts.last_week())}, "
    return [
        parts.problem(f"{reason} Nothing was changed."),
        html.P(f"You can {copy}give a file of your own on this page, or see a typical season."),
        parts.buttons(*choices),
    ]
