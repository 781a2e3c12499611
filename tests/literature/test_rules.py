"""What each kind of printed row means."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tfcli import InputError, adjust, critical_value
from tfcli.inference.endogeneity import recover_r
from tfcli.inference.rounding import Rounded


def test_fragility_follows_the_printed_digits():
    assert adjust("0.05", "0.02", "30.0").tf_fragile_05
    assert not adjust("0.0500", "0.0200", "30.0").tf_fragile_05
    assert adjust("3.4310", "1.0000", "10").tf_fragile_05
    assert not adjust("3.4310", "1.0000", "10.0000").tf_fragile_05


@given(st.integers(-90, 90), st.integers(1, 30), st.integers(1, 120))
def test_fragility_against_trying_the_ends(beta, se, F):
    flags = {
        abs(beta + a) / (se + b) > critical_value(F + c)
        for a, b, c in itertools.product([-0.5, 0, 0.5], repeat=3)
    }
    assert adjust(f"{beta / 100:.2f}", f"{se / 100:.2f}", str(F)).tf_fragile_05 == (len(flags) > 1)


def test_a_printed_F_that_disagrees_with_the_first_stage_is_replaced():
    result = adjust(1, 0.3, "6,510.8", first_stage="0.1758 (0.0086)")
    assert (round(result.F_used, 1), result.F_source) == (417.9, "first_stage")
    assert "non-robust" in result.tf_note


def test_a_printed_F_that_agrees_within_rounding_is_kept():
    result = adjust(1, 0.3, "421.5", first_stage="0.1758", first_stage_se="0.0086")
    assert (result.F_used, result.F_source, result.tf_note) == (421.5, "printed", None)


def test_F_from_the_first_stage_alone():
    assert adjust(1, 0.3, first_stage=-0.6, first_stage_se=0.15).F_used == pytest.approx(16)


def test_F_as_a_bound():
    result = adjust(1, 0.3, ">1000")
    assert (result.F_used, result.F_source) == (1000, "bound")
    assert "conservative" in result.tf_note


def test_no_F_gives_the_F_needed():
    result = adjust(3, 1, "not reported")
    assert (result.tf_status, result.tf_verdict_05, result.t_significant_05) == ("no_F", None, True)


def test_the_se_from_a_t_ratio_or_an_interval():
    assert adjust(-0.9, t="(4.5)", F=20).se_used == pytest.approx(0.2)
    assert adjust(-0.9, t=-4.5, F=20, null=-1).t_ratio == pytest.approx(0.5)
    assert adjust("0.94", lower="0.59", upper="1.29", F=20).se_used == pytest.approx(
        0.35 / 1.959964
    )
    with pytest.raises(InputError, match="off the centre"):
        adjust("0.94", lower="0.70", upper="1.42", F=20)


def test_statuses_row_by_row(batch):
    rows = batch(
        "beta,se,F,instruments\n1,0.2,20,1\n1,0.2,20,3\n1,0.2,20,\n1,0.2,20,rainfall\n"
        "1,0.2,not reported,1\n1,0.2,93-15,1\n1,0,20,1\n1,0.2,-3,1\n,0.2,20,1\n(1),0.2,20,1\n"
        "1 (0.3),0.20,20,1\n1,0.2,0,1\n"
    ).json
    assert [row["tf_status"] for row in rows] == [
        *("ok", "not_applicable", "ok", "ok", "no_F"),
        *["invalid"] * 6,
        "ok",
    ]
    assert rows[5]["tf_note"] == "Row 6, column 'F': '93-15' is not a number."
    assert rows[1]["tf_significant_05"] is None
    assert (rows[-1]["tf_lower_05"], rows[-1]["tf_verdict_05"]) == ("-Infinity", "overturned")
    assert "unbounded" in rows[-1]["tf_note"]


AJR = {"beta": "0.944", "se": "0.157", "F": "22.95"}


@pytest.mark.parametrize(
    ("numbers", "reason"),
    [
        ({"reduced_form": "-0.573 (0.020)"}, "|r| > 1"),
        (
            {"reduced_form": "-0.473 (0.063)", "first_stage": "-0.607 (0.127)"},
            "over the first stage",
        ),
        (
            {"reduced_form": "0.573 (0.076)", "first_stage": "-0.607 (0.127)"},
            "over the first stage",
        ),
        ({"reduced_form": "-0.573 (0.076)", "r": "0.50"}, "not what the reduced form implies"),
        ({"reduced_form": "0.001 (0.095)", "beta": "0.002"}, "cannot be recovered"),
        ({"reduced_form": "0.000 (0.095)", "beta": "0.000"}, "cannot be recovered"),
        ({"r": "0.5", "F": ">20"}, "only a bound"),
    ],
)
def test_an_inconsistent_row_keeps_tf_and_gets_no_made_up_interval(numbers, reason):
    result = adjust(**AJR | numbers)
    assert reason in result.tf_note
    assert result.tf_status == "ok"
    assert result.tf_lower_05 < result.tf_upper_05
    assert result.r_used is result.ar_set_05 is result.vtf_lower_05 is None


def test_a_bad_r_in_a_file_spoils_only_the_methods_that_need_it(batch):
    rows = batch("beta,se,F,r\n1,0.2,20,1.5\n1,0.2,20,oops\n1,0.2,20,-1.000\n").json
    assert [(row["tf_status"], row["ar_set_05"] is None) for row in rows] == [
        ("ok", True),
        ("ok", True),
        ("ok", False),
    ]


def test_the_note_says_when_rounding_of_r_matters():
    coarse = adjust("0.9", "0.2", "12", reduced_form="0.5 (0.1)")
    assert coarse.r_min < coarse.r_used < coarse.r_max
    assert "materially" in coarse.tf_note
    assert adjust("0.9000", "0.2000", "12.00", reduced_form="0.5400 (0.1000)").tf_note is None


@given(st.floats(0.5, 9), st.floats(1, 60), st.floats(0.5, 9), st.sampled_from([-1, 1]))
def test_the_range_of_r_against_a_dense_search(t, F, reduced, sign):
    box = [Rounded.within(np.array([value]), abs(value) / 4) for value in (sign * t, F, reduced)]
    t, F, reduced = np.meshgrid(*(np.linspace(each.low[0], each.high[0], 41) for each in box))
    r = (t**2 / reduced**2 - 1 - t**2 / F) * np.sqrt(F) / (2 * t)
    with np.errstate(divide="ignore"):
        found = recover_r(*box)
    assert found.low - 1e-9 <= r.min() <= found.low + 1e-3
    assert found.high - 1e-3 <= r.max() <= found.high + 1e-9


def test_a_bad_first_stage_is_fatal_only_when_F_depends_on_it(batch):
    rows = batch("beta,se,F,first_stage\n1,0.2,20,0.003 (0.000)\n1,0.2,,0.003 (0.000)\n").json
    assert [row["tf_status"] for row in rows] == ["ok", "invalid"]
    assert "above zero" in rows[0]["tf_note"]
