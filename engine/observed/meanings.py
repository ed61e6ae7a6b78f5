"""Everything that a table counts, by an agency's known headers or else by the words in names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..datafiles import read_json
from . import vocabulary
from .choices import fold
from .counts import looks_like_number
from .table import Column, Table

# The labels, in columns such as 'pathogen' or 'signal', of the rows that hold one count.
Topic = tuple[tuple[Column, str], ...]
OF_THE_HOSPITAL = ("beds", "occupied", "free", "icu_beds", "icu_occupied", "icu_free")
_MOST_TOPICS = 60


@dataclass(frozen=True)
class Count:
    """One thing counted: the sum of `columns`, and of `plus` where they have a number."""

    columns: tuple[Column, ...]
    measure: str | None
    disease: str = ""
    topic: Topic = ()
    plus: tuple[Column, ...] = ()
    coverage: Column | None = None
    per_100k: bool = False
    agency: str = ""

    @classmethod
    def named(cls, columns: Sequence[Column], topic: Topic = ()) -> "Count":
        """What these columns count, by the words of their names."""
        names = [cls((column,), None, topic=topic).words for column in columns]
        measures = {vocabulary.measure_named(name) for name in names}
        return cls(
            tuple(columns),
            # A ward's patients and the ICU's add up to the census.
            measures.pop() if len(measures) == 1 else "census" if "icu" in measures else None,
            vocabulary.disease_named(" ".join(names)),
            topic,
            per_100k=vocabulary.names_a_rate(names[0]),
        )

    @property
    def title(self) -> str:
        """The name for messages."""
        names = " + ".join(column.name for column in (*self.columns, *self.plus))
        return names + "".join(f" of {label}" for _, label in self.topic)

    @cached_property
    def words(self) -> str:
        """The names that say what is counted."""
        name, labels = self.columns[0].name, [label for _, label in self.topic]
        return " ".join(labels if labels and vocabulary.is_plain(name) else [name, *labels])

    @cached_property
    def rank(self) -> tuple[int, ...]:
        part, *rest = vocabulary.rank(self.words)
        return (part or len(self.columns) > 1, *rest)

    @property
    def is_sure(self) -> bool:
        """Whether the name leaves no doubt about the measure."""
        if self.measure == "census" and not self.agency:
            return vocabulary.is_surely_census(self.words)
        return self.measure is not None


@dataclass(frozen=True)
class Contents:
    """A table's counts, and what its agency's layout says of the whole."""

    counts: list[Count]
    topics: list[Topic]
    weeks_dated_by_start: bool = False
    agency: str = ""
    counties: tuple[str, ...] = ()


@cache
def _layouts() -> list[dict[str, Any]]:
    return list(read_json("observed/agency_layouts.json")["layouts"])


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", fold(name))


def number_columns(table: Table, dates: Column) -> list[Column]:
    numeric = [
        column
        for column in table.columns
        if column is not dates
        and column.kind == "numbers"
        and not vocabulary.names_a_code(column.name)
        and not vocabulary.names_a_week_number(column.name)
        and not vocabulary.names_a_year(column.name)
    ]
    # A first column without a name is the row index that pandas and R write.
    return [column for column in numeric if column.name != "column 1"] or numeric


def contents(
    table: Table, dates: Column, chosen: NDArray[np.bool_], filtered: dict[str, int]
) -> Contents:
    """`chosen` are the rows that pass the filters, and `filtered` the labels in each filter."""
    by_key = {_key(column.name): column for column in reversed(table.columns)}
    layout: dict[str, Any] = {}
    known: list[Count] = []
    for candidate in _layouts():
        if all(_key(mark) in by_key for mark in candidate["marks"]):
            known = _fullest(list(_of_layout(candidate, by_key)), chosen)
            if "series" not in candidate or any(
                c.measure in ("census", "admissions") for c in known
            ):
                layout = candidate
                break
    topics = _topics(table, by_key.get(layout.get("topic", "")), filtered)
    values = [by_key[_key(name)] for name in layout.get("values", ()) if _key(name) in by_key]
    numeric = values[:1] or number_columns(table, dates)
    counts = [count for topic in topics for count in _by_words(numeric, topic)]
    if "series" in layout:
        # A column that the user has added to an agency's file still counts.
        added = [c for c in counts if c.disease and c.measure and all(c.rank[:4])]
        # The words of an agency's own run-together names, such as …pedper_1, would mislead.
        added = [c for c in added if max(map(len, vocabulary.words(c.words).split())) < 17]
        counts = [
            replace(
                count,
                topic=topic,
                disease=count.disease
                or Count.named(count.columns, topic).disease
                * (count.measure not in OF_THE_HOSPITAL),
            )
            for topic in topics
            for count in known
        ]
        taken = {(count.measure, count.disease) for count in counts}
        counts += [c for c in added if (c.measure, c.disease) not in taken]
    counts = [with_coverage(count, table) for count in _with_disease(counts, table)]
    return Contents(
        counts,
        topics,
        layout.get("weeks_dated_by_start", False),
        layout.get("name", ""),
        tuple(layout.get("counties", ())),
    )


def _of_layout(layout: dict[str, Any], by_key: dict[str, Column]) -> Iterator[Count]:
    def present(names: Sequence[str], spelling: str) -> tuple[Column, ...]:
        keys = (_key(name.format(d=spelling)) for name in names)
        return tuple(by_key[key] for key in keys if key in by_key)

    for entry in layout.get("series", ()):
        each = "{d}" in entry["columns"][0]
        for disease, spelling in (
            layout["diseases"] if each else {entry.get("disease", ""): ""}
        ).items():
            columns = present(entry["columns"], spelling)
            if len(columns) == len(entry["columns"]):
                yield Count(
                    columns,
                    entry["measure"],
                    disease,
                    plus=present(entry.get("plus", ()), spelling),
                    coverage=next(iter(present(entry.get("coverage", ()), spelling)), None),
                    per_100k=entry.get("per_100k", False),
                    agency=layout["name"],
                )


def filled_rows(count: Count, chosen: NDArray[np.bool_]) -> int:
    """How many of the chosen rows have a number in all the count's columns."""
    for column in count.columns:
        used = np.unique(column.codes[chosen])
        chosen = chosen & np.isin(
            column.codes, [c for c in used if looks_like_number(column.cells[c])]
        )
    return int(chosen.sum())


def _fullest(counts: list[Count], chosen: NDArray[np.bool_]) -> list[Count]:
    """For each measure and disease, the first entry that is about as well filled as any."""
    kinds: dict[tuple[str | None, str], list[tuple[Count, int]]] = {}
    for count in counts:
        kinds.setdefault((count.measure, count.disease), []).append(
            (count, filled_rows(count, chosen))
        )
    return [
        next(count for count, rows in entries if rows >= 0.9 * most)
        for entries in kinds.values()
        if (most := max(rows for _, rows in entries))
    ]


def _topics(table: Table, of_layout: Column | None, filtered: dict[str, int]) -> list[Topic]:
    """Each combination of the labels that say which disease or measure a row counts."""

    def tells(column: Column) -> bool:
        if column.kind != "text" or len(column.cells) > _MOST_TOPICS:
            return False
        if vocabulary.names_a_place(column.name) or filtered.get(column.name, 0) > 1:
            return False
        if column is of_layout or (
            column.name in filtered and vocabulary.names_a_topic(column.name)
        ):
            return True
        labels = {fold(cell) for cell in column.cells if cell}
        diseases = sum(bool(vocabulary.disease_named(label)) for label in labels)
        if diseases and re.search("pathogen|disease|virus", fold(column.name)):
            return True
        measures = {vocabulary.measure_named(label) for label in labels} - {None}
        usual = column.cells[int(np.bincount(column.codes).argmax())]  # remarks are mostly blank
        return bool(usual) and (2 * diseases >= len(labels) or len(measures) > 1)

    columns = [column for column in table.columns if tells(column)][:2]
    if not columns:
        return [()]
    found = np.unique(np.array([column.codes for column in columns]), axis=1).T[:_MOST_TOPICS]
    topics = [
        tuple((column, column.cells[code]) for column, code in zip(columns, codes, strict=True))
        for codes in found
    ]
    # Two spellings of a label are one topic.
    return list({tuple(fold(label) for _, label in topic): topic for topic in topics}.values())


def _by_words(numeric: list[Column], topic: Topic) -> list[Count]:
    counts = [Count.named([column], topic) for column in numeric]
    counts = [
        count
        for count in counts
        if count.measure != "other"
        and not vocabulary.other_meaning(count.words)
        and (count.measure or vocabulary.may_count_patients(count.words))
        and (count.measure or not topic or vocabulary.may_count_patients(count.columns[0].name))
    ]
    groups = {vocabulary.age_group(count.words): count for count in counts}
    for group, adults in groups.items():
        if group and group[0] == "adults" and (children := groups.get(("children", group[1]))):
            counts.append(replace(adults, columns=(*adults.columns, *children.columns)))
    # The file's own total goes before a sum of ours.
    whole = {(c.measure, c.disease) for c in counts if len(c.columns) == 1 and all(c.rank[:4])}
    return [c for c in counts if len(c.columns) == 1 or (c.measure, c.disease) not in whole]


def _with_disease(counts: list[Count], table: Table) -> list[Count]:
    """In a file about one disease, a column such as 'ICU' is about it too."""
    named = {count.disease for count in counts} - {""}
    of_file = vocabulary.disease_named(f"{table.title[:300]} {table.file_name}")
    disease = next(iter(named)) if len(named) == 1 else "" if named else of_file

    def inherits(count: Count) -> bool:
        # Beside 'COVID patients', a column 'patients' may well be everybody.
        return (
            count.measure in ("icu", "ventilated")
            if named
            else count.measure not in OF_THE_HOSPITAL
        )

    return [replace(c, disease=disease) if inherits(c) and not c.disease else c for c in counts]


def with_coverage(count: Count, table: Table) -> Count:
    """The count with the column that says how many hospitals reported it, if one does."""
    if count.coverage or count.per_100k:
        return count
    alike = OF_THE_HOSPITAL if count.measure in OF_THE_HOSPITAL else (count.measure,)
    fitting = [
        column
        for column in table.columns
        if vocabulary.names_coverage(column.name)
        and column not in count.columns
        and vocabulary.disease_named(column.name) in ("", count.disease)
        and vocabulary.measure_named(column.name) in (None, *alike)
        and not vocabulary.names_a_part(column.name)
        and any(looks_like_number(cell.removesuffix("%").strip()) for cell in column.cells[:20])
    ]
    if count.agency and fitting[1:]:
        return count
    own = [column for column in fitting if _key(count.columns[0].name) in _key(column.name)]
    return replace(count, coverage=next(iter(own or fitting), None))
