"""Contacts in anchored scenarios, in which every week is an ordinary one.

Holidays, weather and behaviour are all inside the estimated transmission rate. Adding the
calendar's holidays on top would count them twice, and "as now" would not stay as now.
"""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from ..effects.calendar import days_off
from ..fields import Tag
from ..groups import Floats, date_range
from ..model.plan import Plan
from ..model.reproduction import reproduction_number
from ..model.state import State
from ..scenario.plans import measures_of, own_calendar
from ..scenario.scenario import Scenario

_LONG_BREAK_DAYS = 21


def reproduction_per_rate(week: Plan, state: State, reduction: float = 0.0) -> Floats:
    """The reproduction number that a transmission rate of 1 would give: [run]."""
    return reproduction_number(replace(week, reduction=np.full(week.days, reduction)), state)


def schools_are_out(scenario: Scenario, day: date) -> bool:
    """Whether schools are closed on this day, or in a break of three weeks or more."""
    around = date_range(day - timedelta(_LONG_BREAK_DAYS - 1), 2 * _LONG_BREAK_DAYS - 1)
    holiday, school_break = days_off(own_calendar(scenario), around)
    stretches = np.lib.stride_tricks.sliding_window_view(holiday | school_break, _LONG_BREAK_DAYS)
    closed = measures_of(scenario).schools_closed(date_range(day, 1))
    return bool(stretches.all(axis=1).any() or closed[0])


def without_measures(scenario: Scenario, schools_close: date | None) -> Scenario:
    """The scenario with nothing left that a user could do, and schools shut from that day."""
    none: dict[str, Any] = dict.fromkeys(Scenario.tagged(Tag.MEASURE))
    none |= {"phases": (), "schools_reopen": None, "overflow_death_factor": 1.0}
    return scenario.model_copy(update=none | {"schools_close": schools_close})
