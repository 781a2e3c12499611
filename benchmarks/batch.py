"""`tfiv batch`, CSV to CSV, against pandas reading and writing the result file."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measure import TFIV, fastest, run, seconds, show


def write_results(path, rows, with_r=False):
    random = np.random.default_rng(0)
    table = pd.DataFrame(
        {
            "study": np.strings.add("Study ", (np.arange(rows) // 10).astype(str)),
            "beta": random.normal(0, 1, rows).round(4),
            "se": random.uniform(0.05, 1, rows).round(4),
            "F": random.lognormal(3, 1.5, rows).round(2),
        }
    )
    if with_r:
        table["r"] = random.uniform(-0.99, 0.99, rows).round(3)
    table.to_csv(path, index=False)


with tempfile.TemporaryDirectory() as folder:
    source, result, copy = (Path(folder, f"{name}.csv") for name in ("source", "result", "copy"))
    batch = partial(run, TFIV, "batch", source, "-o", result)

    # A child's peak memory starts from its parent's, so pandas gets a process of its own.
    round_trip = "import pandas, sys; pandas.read_csv(sys.argv[1]).to_csv(sys.argv[2], index=False)"
    times = {}
    for rows in (100_000, 1_000_000):
        write_results(source, rows)
        peaks = []
        times[rows] = seconds(lambda peaks=peaks: peaks.append(batch()))
        baseline = seconds(partial(run, sys.executable, "-c", round_trip, result, copy))
        show(f"{rows:,} rows: seconds", times[rows])
        show(f"{rows:,} rows: batch / pandas", times[rows] / baseline, "at most 1")
        show(f"{rows:,} rows: peak memory, GB", peaks[0], "at most 2")
    show("time for ten times the rows", times[1_000_000] / times[100_000], "about 10 or less")

    write_results(source, 10_000, with_r=True)
    with_both, tf_alone = fastest(3, batch, partial(batch, "--column", "r="))
    show("10,000 rows: with AR and VtF / tF alone", with_both / tf_alone, "at most 5")
