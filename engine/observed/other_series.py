"""The diseases and measures that are read along with the main series."""

import pandas as pd

from ..errors import InputError
from ..limits import MAX_OTHER_COUNTS
from ..scenario.disease_files import VIRUSES, disease_words
from ..scenario.series import Series
from . import checks, counting, meanings
from .choices import (
    Choices,
    Findings,
    listed,
    quoted,
)
from .meanings import Count
from .records import as_date
from .rows import Rows, Source, choose

_WORDS = {
    "icu": "ICU patients",
    "ventilated": "ventilated patients",
    "occupied": "occupied beds",
    "free": "free beds",
    "icu_free": "free ICU beds",
    "icu_beds": "ICU beds",
    "icu_occupied": "occupied ICU beds",
}
DISEASE_WORDS = {name: disease_words(name) for name in sorted(VIRUSES)}


def what_is_counted(series: Series) -> str:
    """Such as 'flu admissions'."""
    disease = DISEASE_WORDS.get(series.disease, series.disease)
    return f"{disease} {_WORDS.get(series.measure, series.measure)}".strip()


def of_topic(choices: Choices, count: Count) -> Choices:
    labels = {column.name: (label,) for column, label in count.topic}
    return choices.model_copy(update={"where": choices.where | labels})


def read_others(
    source: Source,
    counts: list[Count],
    main: Count,
    rows: Rows,
    series: Series,
    choices: Choices,
    findings: Findings,
) -> list[Series]:
    """The best count of every other disease and measure, for the same places."""
    unlabelled = not any(count.disease for count in counts)
    kinds: dict[tuple[str, str], list[Count]] = {}
    for count in counts:
        # 'flu_hosp' beside 'covid_hosp' is the same measure, whatever that was taken to be.
        alike = count.measure == main.measure and not count.is_sure and count.disease
        measure = series.measure if alike else count.measure
        of_main = unlabelled and measure not in meanings.OF_THE_HOSPITAL
        whole = count.agency or all(count.rank[:2])
        if measure and whole and (count.columns, count.topic) != (main.columns, main.topic):
            kinds.setdefault((measure, series.disease if of_main else count.disease), []).append(
                count
            )
    kinds.pop((series.measure, series.disease), None)

    others, titles, problems = [], [], []
    for (measure, disease), rivals in list(kinds.items())[:MAX_OTHER_COUNTS]:
        count, *rest = sorted(rivals, key=lambda count: count.rank, reverse=True)
        if rest and rest[0].rank == count.rank:
            problems.append(f"{listed([count.title, rest[0].title])} seem to count the same.")
            continue
        if not (disease or unlabelled or measure in meanings.OF_THE_HOSPITAL):
            problems.append(f"{quoted(count.title)} does not say which disease it counts.")
            continue
        own = of_topic(choices, count).model_copy(
            update={
                "measure": "admissions" if measure == "admissions" else "census",
                "running_total": False,
                "period": None if choices.period == "rolling-week" else choices.period,
            }
        )
        quiet = Findings()
        try:
            its_rows = rows if count.topic == main.topic else choose(source, count, own, quiet)
            read = counting.read_count(source, count, its_rows, own, quiet)
            like_main = choices.running_total and measure == "admissions" and count.rank[2]
            rising = like_main and (read.counts.diff() < 0).mean() < 0.1
            if rising or any(notice.choice == "running_total" for notice in quiet.notices):
                if not (choices.running_total and measure == "admissions"):
                    raise InputError("it looks like a running total.")
                own = own.model_copy(update={"running_total": True})
                read = counting.read_count(source, count, its_rows, own, quiet)
            if measure in ("icu", "ventilated") and _exceeds(read, series, disease):
                raise InputError("it is above the census, so it may count other patients too.")
            if not read.counts.any() and max(count for _, count in series.points()) >= 50:
                raise InputError("it holds only zeros, as when nobody reports it.")
            others.append(as_series(read, measure, disease, series.name))
        except InputError as error:
            problems.append(f"{quoted(count.title)}: {getattr(error, 'text', error)}")
            continue
        admitted = ("admissions", disease) in (*kinds, (series.measure, series.disease))
        if measure == ("admissions" if admitted else "census"):  # a forecast follows these too
            checks.check_steps(read.counts, read.step, quiet)
            said = {notice.text for notice in findings.notices}
            for notice in quiet.notices:
                if notice.warns and notice.text not in said:
                    findings.warn(f"Of {what_is_counted(others[-1])}: {notice.text}", notice.choice)
        mended = f"; {len(read.repairs):,} set aside or repaired" if read.repairs else ""
        titles.append(f"{what_is_counted(others[-1])} ({quoted(count.title)}{mended})")
    if titles:
        findings.tell(f"Also read: {listed(titles, MAX_OTHER_COUNTS, quote=False)}.")
    for problem in problems:
        findings.warn(f"Not read along with the main series: {problem}")
    return others


def _exceeds(read: counting.Counted, main: Series, disease: str) -> bool:
    if (main.measure, main.disease) != ("census", disease):
        return False
    above = [read.counts.get(day.toordinal(), 0) > count for day, count in main.points()]
    return 2 * sum(above) > len(above)


def as_series(read: counting.Counted, measure: str, disease: str, name: str) -> Series:
    return Series.parse(
        {
            "measure": measure,
            "start": as_date(read.counts.index[0]),
            "step_days": read.step,
            "values": [None if pd.isna(count) else round(count, 9) for count in read.counts],
            "name": name,
            "disease": disease,
        }
    )
