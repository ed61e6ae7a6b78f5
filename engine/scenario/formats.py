"""Scenarios as files and as links. Both hold the same versioned JSON.

A file spells out every field. A link holds only what differs from the preset, compressed; zlib's
checksum is what tells a cut or mistyped link from a good one.
"""

import base64
import json
import re
import zlib
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

from ..errors import InputError, quoted
from ..limits import MAX_LINK_CHARACTERS, MAX_NESTING, MAX_SCENARIO_BYTES
from ..writing import replacing
from .disease import Disease
from .disease_files import DiseaseFile, bundled_disease, bundled_names
from .migrations import FORMAT_VERSION
from .scenario import Scenario

# Mail and social sites append these to any link.
_TRACKING_PARAMETER = re.compile(r"utm_\w+|fbclid|gclid|msclkid|mc_[ce]id")


def to_json(scenario: Scenario) -> str:
    """The saved file's text."""
    return json.dumps(scenario.to_dict(), indent=2, ensure_ascii=False) + "\n"


def from_json(content: str | bytes) -> Scenario:
    """Read a saved scenario, in UTF-8, -16 or -32, with or without a byte-order mark."""
    return Scenario.parse(read_json_object(content))


def save_scenario(scenario: Scenario, path: str | Path) -> None:
    """Write the scenario to a JSON file."""
    with replacing(Path(path)) as file:
        file.write(to_json(scenario).encode())


def load_scenario(path: str | Path) -> Scenario:
    """Read a scenario from a JSON file."""
    return from_json(_read(path, "scenario"))


def _read(path: str | Path, kind: str) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_SCENARIO_BYTES + 1)
    except OSError as error:
        raise InputError(f"The {kind} file {path} cannot be read: {error.strerror}.") from None


def read_json_object(content: str | bytes) -> dict[str, Any]:
    """Untrusted JSON as a dictionary, within the limits on size and nesting."""
    if len(content) > MAX_SCENARIO_BYTES:
        raise InputError(f"A scenario may be at most {MAX_SCENARIO_BYTES:,} bytes.")
    if not content.strip():
        raise InputError("The scenario is empty; it must be a JSON object, at least {}.")
    too_deep = InputError(f"A scenario may be nested at most {MAX_NESTING} levels deep.")
    try:
        text = content.removeprefix("\ufeff") if isinstance(content, str) else content
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except UnicodeDecodeError:
        raise InputError("The scenario is not UTF-8 text; save it again as UTF-8.") from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"The scenario is not valid JSON: {error.msg} at line {error.lineno}, "
            f"column {error.colno}."
        ) from None
    except ValueError:
        raise InputError("The scenario holds a number with too many digits.") from None
    except RecursionError:
        raise too_deep from None
    if not isinstance(data, dict):
        raise InputError(f"A scenario must be a JSON object with named fields, not {quoted(data)}.")
    level: list[Any] = [data]
    for _ in range(MAX_NESTING):
        members = (entry.values() if isinstance(entry, dict) else entry for entry in level)
        level = [inner for group in members for inner in group if isinstance(inner, dict | list)]
    if level:
        raise too_deep
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if fields.setdefault(name, value) is not value and fields[name] != value:
            raise InputError(f"{quoted(name)} is given twice, with different values.")
    return fields


def to_query(scenario: Scenario) -> str:
    """The query string of the scenario's link, starting with `?`."""
    changes = scenario.changes()
    for entry in (changes, *changes.get("pinned", ())):
        for series in filter(None, (entry.get("observed"), *entry.get("other_counts", ()))):
            series["values"] = [
                int(value) if value is not None and value.is_integer() else value
                for value in series["values"]
            ]
    packed = zlib.compress(json.dumps(changes, separators=(",", ":")).encode(), 9)
    query = f"?v={FORMAT_VERSION}&s={base64.urlsafe_b64encode(packed).decode().rstrip('=')}"
    if len(query) > MAX_LINK_CHARACTERS:
        raise InputError(
            f"This scenario needs a link of {len(query):,} characters and the limit is "
            f"{MAX_LINK_CHARACTERS:,}; save it as a file instead."
        )
    return query


def from_query(link: str) -> Scenario:
    """Open a link, or just its query string. Plain fields work too: `?reduction=0.5`."""
    query = link.partition("#")[0]
    query = query.partition("?")[2] if "?" in query or "://" in query else query
    if len(query) > MAX_LINK_CHARACTERS:
        raise InputError(f"A link may have at most {MAX_LINK_CHARACTERS:,} characters.")
    pairs = parse_qsl(query, keep_blank_values=True)
    given = _without_repeats([pair for pair in pairs if not _TRACKING_PARAMETER.fullmatch(pair[0])])
    version, packed = given.pop("v", None), given.pop("s", None)
    if version and version not in map(str, range(1, FORMAT_VERSION + 1)):
        raise InputError(
            f"The link's version must be {FORMAT_VERSION}, not {quoted(version)}; "
            "a higher one needs a newer Surgecast."
        )
    saved_as = {"version": int(version)} if version else {}
    if packed is None and (given or version is None):
        return Scenario.parse(saved_as | given)
    scenario = Scenario.parse(saved_as | read_json_object(_unpack(packed or "")))
    return scenario.replace(**given) if given else scenario


def _unpack(packed: str) -> bytes:
    damaged = InputError("The link is damaged or cut short; ask for the whole link again.")
    inflater = zlib.decompressobj()
    try:
        raw = base64.b64decode(packed + "=" * (-len(packed) % 4), altchars=b"-_", validate=True)
        content = inflater.decompress(raw, MAX_SCENARIO_BYTES + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if len(content) <= MAX_SCENARIO_BYTES and (not inflater.eof or inflater.unused_data):
        raise damaged
    return content


def load_disease(name_or_path: str | Path, variant: str | None = None) -> Disease:
    """A bundled disease by its name, or one of your own from a JSON file."""
    if str(name_or_path) in bundled_names():
        return bundled_disease(str(name_or_path)).disease(str(name_or_path), variant)
    path = Path(name_or_path)
    content = _read(path, "disease")
    try:
        file = DiseaseFile.parse(read_json_object(content))
        if variant and not file.has_variant(variant):
            raise InputError(
                f"variants has no {quoted(variant)}; add it, or leave the variant out."
            )
        return file.disease(path.stem, variant)
    except InputError as error:
        raise InputError(f"{path.name}: {str(error).replace(' scenario', ' disease')}") from None
