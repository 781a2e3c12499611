"""Result files that an earlier release wrote. Add to `stored/`; never rewrite what is there."""

from pathlib import Path

import pytest

STORED = sorted((Path(__file__).parent / "stored").iterdir())


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_a_stored_result_file_opens_whole_and_gives_its_own_results(tfiv, path):
    rows = tfiv("batch --format json", path).json
    assert len(rows) == (3 if "batch" in path.name else 1)
    for row in rows:
        assert row["tf_verdict_05"] == row["tf_verdict_05_input"]
        for name in ("tf_p", "tf_F_needed_05", "ar_p"):
            assert row[name] == pytest.approx(float(row[f"{name}_input"]), rel=1e-6)
