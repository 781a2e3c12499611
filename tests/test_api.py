import doctest
import pickle

import numpy as np
import pandas as pd
import pytest
from linearmodels.iv import IV2SLS

from tfcli import InputError, adjust, api, assess, critical_value, p_value


def test_docstring_examples():
    outcome = doctest.testmod(api)
    assert (outcome.failed, outcome.attempted) == (0, 4)


def test_scalars_give_scalars_and_arrays_keep_their_shape():
    assert type(critical_value(10)) is type(p_value(3, 10)) is type(adjust(1, 1, 9).tf_p) is float
    F = np.array([[10, np.nan], [50, 3]])
    assert (
        np.isnan(critical_value(F)).tolist()
        == np.isnan(p_value(3, F)).tolist()
        == np.isnan(F).tolist()
    )
    assert adjust(3, 1, F).tf_status.tolist() == [["ok", "no_F"], ["ok", "ok"]]
    assert adjust([], [], []).tf_p.shape == (0,)


def test_a_bad_scalar_raises_and_a_bad_element_marks_itself():
    for call in (lambda: adjust(1, -1, 9), lambda: critical_value(-1), lambda: p_value("x", 9)):
        with pytest.raises(InputError):
            call()
    assert adjust(1, [1, -1], 9).tf_status.tolist() == ["ok", "invalid"]


def test_a_result_is_read_only_and_can_be_stored():
    result = adjust(0.94, 0.18, 16.85, r=-0.8)
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(AttributeError):
        result.tf_p = 0


def test_assess_keeps_the_frame_in_front_and_untouched():
    frame = pd.DataFrame(
        {
            "effect": [0.94, 1, None],
            "Std. Error": ["(0.18)", "0,2", "1"],
            "F": [16.85, None, 3],
            "tf_p": 7,
        },
        index=["b", "a", "a"],
    )
    original = frame.copy()
    result = assess(frame, columns={"beta": "effect"})
    pd.testing.assert_frame_equal(frame, original)
    pd.testing.assert_frame_equal(result.iloc[:, :4], frame.rename(columns={"tf_p": "tf_p_input"}))
    assert result.tf_status.tolist() == ["ok", "no_F", "invalid"]
    assert len(result[result.tf_significant_05]) == 1


def test_the_textbook_examples_are_consistent_real_results(root):
    result = assess(pd.read_csv(root / "examples" / "textbook.csv", dtype=str))
    assert len(result) >= 12
    assert (result.F_source == "printed").all()
    assert result.ar_set_05.notna().all()


def test_linearmodels_prints_the_right_F_where_the_docs_say(root):
    data = pd.read_csv(root / "examples" / "card.csv")
    peer = IV2SLS.from_formula("lwage ~ 1 + exper + [educ ~ nearc4]", data)
    printed = peer.fit(cov_type="robust").first_stage.diagnostics["f.stat"].item()
    ours = api.fit(data, "lwage", "educ", "nearc4", controls="exper", vcov="hc0")
    assert ours.F_used == pytest.approx(printed)
