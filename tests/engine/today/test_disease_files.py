"""The bundled diseases, and a user's own."""

import io
import json

import pandas as pd
import pytest

from surgecast.engine import InputError, load_disease
from surgecast.engine.scenario.disease_files import bundled_disease, bundled_names

OURS = {"based_on": "flu-1957", "values": {"r0": 2.1, "severity": {"value": 3, "source": "Ours"}}}
OUTBREAK = ("--preset", "outbreak", "--start-date", "2027-01-04", "--runs", 20)


@pytest.mark.parametrize("name", bundled_names())
def test_every_bundled_value_has_a_source(name):
    file = bundled_disease(name)
    for entries in (file.values, *file.variants.values()):
        for field, entry in entries.items():
            assert set(entry) == {"value", "source"} and entry["source"], field


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_file_changes_only_what_it_names(cli, tmp_path, encoding):
    (path := tmp_path / "bird-flu.json").write_text(json.dumps(OURS), encoding=encoding)
    own = json.loads(cli("project", *OUTBREAK, "--disease", path, "--summary").out)
    edits = ("--disease", "flu-1957", "--r0", 2.1, "--set", "disease.severity=3")
    edited = json.loads(cli("project", *OUTBREAK, *edits, "--summary").out)
    assert list(own["by_disease"]) == ["bird-flu"]
    assert own["totals"]["admissions"]["median"] == pytest.approx(
        edited["totals"]["admissions"]["median"], rel=0.3
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ({"values": {"severity": 2}}, "r0 or a transmission_rate"),
        ({"based_on": "plague", "values": {}}, "based_on must be one of"),
        ({"based_on": "flu", "values": {"icu_days": -1}}, "icu_days must be"),
        ({"based_on": "flu", "values": {"ro": 2}}, "'ro' is not a known field"),
        ({"based_on": "flu-1957", "values": {"r0": None}}, "r0 or a transmission_rate"),
        ({"based_on": "flu-1957", "values": {"transmission_rate": None}}, "r0 or a transmission"),
        ({"based_on": "flu-1957", "values": {"r0": 2, "transmission_rate": 0.1}}, "either r0 or"),
        ({"based_on": "flu-1957", "values": {}, "variants": {"Severe": {}}}, "'mild' or 'severe'"),
        ({"based_on": "flu", "values": {}}, "--preset must be season for"),
    ],
)
def test_a_bad_file_gets_one_sentence_with_the_cause(cli, tmp_path, content, cause):
    (path := tmp_path / "ours.json").write_text(json.dumps(content))
    result = cli("project", *OUTBREAK, "--disease", path)
    assert result.status == 2 and cause in result.err and result.err.count("\n") == 1


def test_a_variant_replaces_the_spread_however_it_is_given(tmp_path):
    variants = {"mild": {"transmission_rate": 0.01}, "severe": {"r0": 2.4}}
    content = {"based_on": "flu", "values": {"r0": 2.2}, "variants": variants}
    (path := tmp_path / "ours.json").write_text(json.dumps(content))
    mild, typical, severe = (load_disease(path, one) for one in ("mild", "typical", "severe"))
    assert (mild.r0, mild.transmission_rate, typical.r0, severe.r0) == (None, 0.01, 2.2, 2.4)


def test_a_variant_that_the_file_lacks_is_not_run_as_the_typical_one(tmp_path):
    (path := tmp_path / "ours.json").write_text(
        json.dumps({"values": bundled_disease("rsv").values})
    )
    assert load_disease(path, "typical").r0 == load_disease("rsv").r0
    with pytest.raises(InputError, match="variants has no 'severe'"):
        load_disease(path, "severe")


def test_a_disease_of_another_preset_is_refused_with_those_on_offer(cli):
    result = cli("project", "--preset", "season", "--disease", "flu-1918")
    assert result.status == 2 and "flu, covid, rsv" in result.err


def test_the_table_by_disease_has_each_one(cli):
    result = cli(
        "project", "--preset", "season", "--state", "RI", "--runs", 5, "--format", "diseases"
    )
    assert result.status == 0
    assert set(pd.read_csv(io.StringIO(result.out))["disease"]) == {"flu", "covid", "rsv"}
