import numpy as np
import pandas as pd
import pytest
from scipy import stats

import udyn

t = np.random.default_rng(0).uniform(0, 3, 200)
ARC = np.c_[np.cos(t), np.sin(t)]

CASES = [
    ({"points": np.vstack([ARC, [np.inf, 0]])}, "`points`.*infinite"),
    ({"points": np.ma.masked_greater(ARC, 0.9), "method": "swd"}, "cannot use rows with NaN"),
    ({"points": t}, "`points` has shape.*reshape"),
    ({"points": ARC.reshape(2, 100, 2)}, "`points` has shape"),
    ({"points": ARC[:2]}, "`points` has too few"),
    ({"points": ARC * 0}, "`points` has a constant column.*x1, x2. Give columns that change"),
    ({"points": ARC * [1, 0], "library": ["x1", "x2"]}, "`points` has a constant column.*x2"),
    ({"points": ARC * [1, 0], "library": udyn.Equations("x1' = -k*x2; x2' = x1")}, "constant column.*x2. Leave"),
    ({"points": ARC * [1, 0], "cycle": True}, "constant column.*: x2"),
    ({"points": ARC * [1, 0], "heading": [0, 1]}, "constant column.*motion: x2"),
    ({"points": ARC * 1j}, "`points` is not an array of real"),
    ({"points": [[1, 2], [3]]}, "`points` is not an array"),
    ({"points": pd.DataFrame({"a": t, "cell": "B"})}, "`points`.*not numbers: cell"),
    ({"points": pd.DataFrame(ARC, columns=["a", "a"])}, "`points`.*repeated"),
    ({"points": [ARC, ARC[:, :1]], "x0": None}, r"`points\[1\]` has other columns"),
    ({"points": [ARC] * 3}, "`x0` does not match the 3"),
    ({"x0": [1, 0, 0]}, "`x0` has length 3"),
    ({"x0": [50, 0]}, "`x0` is far.*units"),
    ({"x0": [np.nan, 0]}, "`x0` has NaN"),
    ({"x0": None, "method": "swd"}, "`x0` is missing"),
    ({"heading": [0, 0]}, "`heading` is zero"),
    ({"times": (3, 0)}, "`times` is empty"),
    ({"times": (0, np.inf)}, "`times` is unbounded"),
    ({"times": stats.expon()}, "`times` is unbounded.*truncnorm"),
    ({"times": stats.poisson(3)}, "`times` is a discrete"),
    ({"times": "0 to 3"}, "`times` is not a time law"),
    ({"times": [0, 1, np.nan]}, "`times` is a schedule that is not a list of finite numbers"),
    ({"library": "poly(3)+bessel"}, "`library` has an unknown term 'bessel'"),
    ({"library": ["x1", "x7"]}, "`library`.*'x7' is not a variable"),
    ({"library": []}, "`library` is empty"),
    ({"library": [["x1"]]}, "`library` has lists for 1"),
    ({"method": "sindy"}, "`method`"),
    ({"method": udyn.SWD(device="abacus")}, "`device`"),
    ({"seed": -1}, "`seed`"),
]


@pytest.mark.parametrize("change, message", CASES, ids=[message for _, message in CASES])
def test_the_error_names_the_argument_and_the_cause(change, message):
    with pytest.raises(ValueError, match=message):
        udyn.reconstruct(**{"points": ARC, "times": (0, 3), "x0": [1, 0]} | change)
