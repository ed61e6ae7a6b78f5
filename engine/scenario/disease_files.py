"""Diseases as data files: those in `data/diseases/`, and a user's own in the same form.

{"based_on": "flu-1957", "values": {"r0": 2.1, "severity": {"value": 3, "source": "Our guess"}}}
"""

from collections.abc import Mapping
from functools import cache
from typing import Any, Literal

from pydantic import Field

from ..datafiles import DATA_FOLDER, read_json
from ..errors import InputError, quoted
from ..fields import Name, Part, overlay
from .disease import Disease

VIRUSES = ("flu", "covid", "rsv")
ALL_THREE = "respiratory"
_SPREAD = ("r0", "transmission_rate")


class DiseaseFile(Part):
    """Each entry of `values` is a field of `Disease`: a value, or {"value": …, "source": …}."""

    title: Name = ""
    description: str = Field(default="", max_length=1_000)
    based_on: str | None = None
    values: dict[str, Any]
    variants: dict[Literal["mild", "severe"], dict[str, Any]] = Field(default_factory=dict)

    def fields(self, name: str, variant: str | None = None) -> dict[str, Any]:
        """The fields of the `Disease`, not yet checked."""
        base = bundled_disease(self.based_on).fields(name, variant) if self.based_on else {}
        varied = next((entries for kind, entries in self.variants.items() if kind == variant), {})
        fields = _on_top(_on_top(base, self.values), varied)
        if fields.get("r0") is None and fields.get("transmission_rate") is None:
            raise InputError("values must give an r0 or a transmission_rate.")
        return fields | {"transmission_rate": fields.get("transmission_rate") or 0, "name": name}

    def disease(self, name: str, variant: str | None = None) -> Disease:
        return Disease.parse(self.fields(name, variant))

    def has_variant(self, variant: str) -> bool:
        inherited = self.based_on and bundled_disease(self.based_on).has_variant(variant)
        return bool(inherited) or variant in ("typical", *self.variants)


def _on_top(base: Mapping[str, Any], entries: Mapping[str, Any]) -> dict[str, Any]:
    """Either way of giving the spread replaces the other."""
    own = {
        name: entry["value"] if isinstance(entry, Mapping) and "value" in entry else entry
        for name, entry in entries.items()
    }
    if all(own.get(name) is not None for name in _SPREAD):
        raise InputError("Give either r0 or transmission_rate, since each sets the other.")
    return overlay(base, dict.fromkeys(_SPREAD) | own if own.keys() & _SPREAD else own)


@cache
def bundled_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in (DATA_FOLDER / "diseases").glob("*.json")))


@cache
def bundled_disease(name: str) -> DiseaseFile:
    if name not in bundled_names():
        raise InputError(
            f"based_on must be one of {', '.join(bundled_names())}, not {quoted(name)}."
        )
    return DiseaseFile.parse(read_json(f"diseases/{name}.json"))


def disease_title(name: str) -> str:
    """What people call a bundled disease; any other keeps its name."""
    return bundled_disease(name).title if name in bundled_names() else name


def disease_words(name: str) -> str:
    """The title as it stands within a sentence: 'flu', but 'RSV'."""
    title = "the three viruses' total" if name == ALL_THREE else disease_title(name)
    return title[0].lower() + title[1:] if name in bundled_names() and title[1].islower() else title
