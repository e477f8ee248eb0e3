import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from udyn.ground.gaps import whole_rows, with_hidden
from udyn.ground.observations import in_order, observe
from udyn.ground.reduction import reduced
from udyn.ground.tidying import tidy
from udyn.models.samples import sample_of

N = 300
T = np.random.default_rng(0).uniform(0, 3, N)
ARC = np.c_[np.cos(T), np.sin(T)]


def labels(points=ARC, **given):
    return np.vstack([cloud.labels[cloud.rows] for cloud in observe(points, times=(0, 3), **given).clouds])


@pytest.mark.parametrize("gaps", [0, 0.1, 0.6])
@pytest.mark.parametrize("width", [3, 30])
def test_labels_stay_with_their_rows_all_the_way_to_the_engine(width, gaps):
    rng, rows = np.random.default_rng(1), np.arange(N)
    points = ARC @ rng.normal(size=(2, width)) + rng.normal(0, 0.01, (N, width))
    points[rng.uniform(size=points.shape) < gaps] = np.nan
    points[0], points[1] = 1e3 if width == 3 else points[0], np.nan
    data = observe(
        points, stamps=rows, subjects=rows // 2, batches=rows % 2, conditions=rows % 3
    )  # a stamp names its row
    tidied = tidy(reduced(data)[0] if width == 30 else data)[0]
    hidden = with_hidden(tidied, ["h"], np.full((1, 1), np.nan))
    for stage in (data.clouds[0], *tidied.clouds, *whole_rows(tidied).clouds, *hidden.clouds, sample_of(hidden, 50)):
        row = stage.stamps[:, 0].astype(int)
        assert stage.labels.dtype.kind == "i"
        assert_array_equal(stage.labels, np.c_[row // 2, row % 2, row % 3])


def test_labels_are_numbered_over_all_trajectories():
    found = labels([ARC, ARC], subjects=[["b"] * N, None], batches=[["y"] * N, ["x", "y"] * (N // 2)])
    assert not found[:N, 0].any() and sorted(found[N:, 0]) == list(range(1, N + 1))
    assert list(found[N - 1 : N + 2, 1]) == [1, 0, 1] and not found[:, 2].any()


@pytest.mark.parametrize(
    "pair", [(("a", 1), ("a", 2)), ("a", 1), (False, True), (2, 10), (pd.Timestamp(0), pd.Timestamp(1)), (b"a", b"b")]
)
def test_any_hashable_is_a_label(pair):
    assert list(labels(batches=pair[::-1] * (N // 2))[:2, 1]) == [1, 0]


def test_a_series_is_matched_by_its_index():
    table = pd.DataFrame(ARC, index=[f"row{k}" for k in range(N)])
    late = pd.Series(T > 1, table.index)
    assert_array_equal(labels(table, conditions=late[::-1])[:, 2], T > 1)


def test_the_order_of_tied_rows_is_wiped_out_too():
    rng = np.random.default_rng(0)
    points, subjects, batches = ARC.round(1), rng.choice([1, 2, np.nan], N), rng.integers(3, size=N)
    one, other = (
        observe(points[rows], times=(0, 3), subjects=subjects[rows], batches=batches[rows]).clouds[0]
        for rows in (np.arange(N), rng.permutation(N))
    )
    assert_array_equal(one.labels, other.labels)


@pytest.mark.parametrize(
    "given, left", [({"batches": [0, 0]}, N), ({"batches": [0, 1]}, 2 * N), ({"subjects": ["a", "b"]}, 2 * N)]
)
def test_equal_rows_are_repeats_only_if_their_labels_agree(given, left):
    data = observe(ARC.repeat(2, axis=0), times=(0, 3), **{name: pair * N for name, pair in given.items()})
    assert len(tidy(data)[0].clouds[0].labels) == left


@pytest.mark.parametrize(
    "points, given, message",
    [
        (ARC, {"subjects": [1, 2]}, "`subjects` has length 2 for 300 rows"),
        (ARC, {"subjects": "mouse"}, "`subjects` is not a list"),
        (ARC, {"batches": ARC}, "`batches` is not a list"),
        (ARC, {"batches": [[1]] * N}, "`batches` has a list"),
        (ARC, {"conditions": ["a", None] * (N // 2)}, "`conditions` has no label in row 1"),
        ([ARC, ARC], {"batches": [0] * 2 * N}, "`batches` does not match the 2 trajectories"),
        ([ARC, ARC], {"batches": [[0] * N, [1]]}, r"`batches\[1\]` has length 1 for 300"),
    ],
)
def test_bad_labels_are_refused(points, given, message):
    with pytest.raises(ValueError, match=message):
        labels(points, **given)


def test_a_cloud_has_no_labels_unless_it_was_given_some():
    old = pickle.loads((Path(__file__).parent / "samples" / "fit-v1.pickle").read_bytes()).data
    assert "labels" not in vars(old.clouds[0]) and observe(ARC, times=(0, 3)).clouds[0].labels is None
    assert in_order(old.clouds[0]).labels is None and sample_of(tidy(old)[0]).labels is None
