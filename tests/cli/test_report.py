import re
from pathlib import Path

import numpy as np
import pytest

from tfcli.literature.summary import quantiles

# At 5%, study A has two results overturned and one insignificant; B has one that holds.
FILE = """study,beta,se,F,first_stage,first_stage_se
A,2.5,1,5,,
A,2.5,1,12,,
A,1.0,1,40,,
A,2.5,1,,,
B,4.0,1,,10.0,1.0
"""


@pytest.fixture
def section(tfiv):
    Path("in.csv").write_text(FILE)
    records = tfiv("report in.csv --alpha 0.05 --format json").json
    return lambda name, *fields: [
        tuple(record[field] for field in fields) for record in records if record["section"] == name
    ]


def test_the_share_overturned_with_and_without_weights(section):
    (found,) = section("overturned", "significant", "overturned", "share", "weighted_share")
    assert found == pytest.approx((3, 2, 2 / 3, (2 / 3) / (2 / 3 + 1)))


def test_counts(section):
    reported = section("reported", "item", "F_printed", "rows", "weighted_share")
    assert [each for each in reported if each[2]] == [
        ("2SLS only", True, 3, 0.375),
        ("2SLS only", False, 1, 0.125),
        ("2SLS and first stage", False, 1, 0.5),
    ]
    assert section("t_against_F", "t_significant", "F_at_least_10", "rows") == [
        (True, False, 1),
        (True, True, 2),
        (False, False, 0),
        (False, True, 1),
    ]
    assert section("study", "item", "assessed", "tf_overturned_05") == [("A", 3, 2), ("B", 1, 0)]
    assert section("not_assessed", "row", "tf_status") == [(4, "no_F")]
    assert section("quartiles", "weighted", "median")[:2] == [(False, 26), (True, 70)]


def test_weighted_quartiles_are_those_of_repeated_values():
    random = np.random.default_rng(5)
    for _ in range(50):
        values, times = random.normal(size=7), random.integers(1, 4, 7)
        expected = np.percentile(values.repeat(times), [25, 50, 75], method="averaged_inverted_cdf")
        assert quantiles(values, times / 3) == pytest.approx(expected)


@pytest.mark.parametrize("copies", [1, 20])
def test_the_page_is_self_contained(tfiv, copies):
    header, rows = FILE.split("\n", 1)
    Path("in.csv").write_text(f"{header}\n" + (rows + "C,9,1,2,,\n") * copies)
    assert tfiv("report in.csv -o report.html --figures figures").status == 0
    page = Path("report.html").read_text("utf-8")
    assert re.findall(r'(?:src|href)="(.{5})', page) == ["data:"] * 4
    assert "No F is given" in page
    assert sorted(path.suffix for path in Path("figures").iterdir()) == [".pdf"] * 4 + [".png"] * 4


def test_a_file_with_nothing_to_assess(tfiv):
    Path("in.csv").write_text("beta,se\n1,0.2\n")
    assert tfiv("report in.csv -o report.html").status == 0
    assert "No result could be assessed" in Path("report.html").read_text("utf-8")
