"""`fit` with 20 controls and clusters, against linearmodels' 2SLS with its first stage."""

import tracemalloc
from functools import partial

import numpy as np
import pandas as pd
from linearmodels.iv import IV2SLS
from measure import fastest, show

from tfcli import fit

CONTROLS = [f"w{number}" for number in range(20)]


def draw(rows):
    random = np.random.default_rng(0)
    data = pd.DataFrame(random.normal(size=(rows, 22)), columns=[*CONTROLS, "z", "v"])
    data["x"] = 0.02 * data.z + data.w0 + data.v
    data["y"] = data.x + 0.5 * data.pop("v") + random.normal(size=rows)
    return data.assign(constant=1.0, group=random.integers(1_000, size=rows))


def peer(data):
    model = IV2SLS(data.y, data[["constant", *CONTROLS]], data.x, data.z)
    return model.fit(
        cov_type="clustered", clusters=data.group, debiased=True
    ).first_stage.individual


for rows in (100_000, 1_000_000):
    data = draw(rows)
    ours = partial(fit, data, "y", "x", "z", controls=CONTROLS, cluster="group")
    our_time, peer_time = fastest(2, ours, partial(peer, data))
    tracemalloc.start()
    ours()
    added = tracemalloc.get_traced_memory()[1] / data.memory_usage().sum()
    tracemalloc.stop()
    show(f"{rows:,} rows: seconds", our_time)
    show(f"{rows:,} rows: fit / linearmodels", our_time / peer_time, "at most 0.5")
    show(f"{rows:,} rows: peak memory with the data / the data", 1 + added, "at most 5")
