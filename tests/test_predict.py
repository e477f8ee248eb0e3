import pickle
import tracemalloc
from dataclasses import FrozenInstanceError, replace
from pathlib import Path

import anndata
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import udyn
from udyn.fitting import prediction

SAMPLES = Path(__file__).parent / "samples"
NOISE, SPAN = 0.03, 5


def spiral(n, seed):
    "The times and the true states of `n` individuals, and a generator for their noise."
    rng = np.random.default_rng(seed)
    t = rng.uniform(0, SPAN, n)
    return t, np.exp(-0.15 * t)[:, None] * np.c_[np.cos(t), np.sin(t)], rng


def measured(states, rng, gaps=0.0):
    return np.where(rng.uniform(size=states.shape) < gaps, np.nan, rng.normal(states, NOISE))


def held(found, values):
    "The share of `values` within the bands, in the rows that have any."
    return np.mean(((found.low <= values) & (values <= found.high))[found.mean.notna().all(axis=1)].to_numpy())


def tables(found):
    return np.array([found.mean, found.low, found.high])


def old(name):
    return pickle.loads((SAMPLES / name).read_bytes()) if name.endswith("pickle") else udyn.load(SAMPLES / name)


@pytest.fixture(scope="module")
def fit():
    _, states, rng = spiral(1500, 0)
    table = pd.DataFrame(measured(states, rng, 0.15), columns=["u", "v"])
    return udyn.reconstruct(table, times=(0, SPAN), x0=[1, 0], library="poly(1)")


@pytest.mark.parametrize("level, least, most", [(0.95, 0.92, 0.98), (0.5, 0.46, 0.54)])
def test_the_bands_hold_fresh_measurements(fit, level, least, most):
    t, states, rng = spiral(4000, 1)
    rows, fresh = measured(states, rng, 0.3), measured(states, rng)
    found = fit.predict(rows, level)
    assert least < held(found, fresh) < most
    gaps = np.isnan(rows) & np.isfinite(found.times)[:, None]
    assert least < ((found.low <= fresh) & (fresh <= found.high)).to_numpy()[gaps].mean() < most
    assert np.mean(((found.intervals[:, 0] <= t) & (t <= found.intervals[:, 1]))[np.isfinite(found.times)]) > least


@pytest.mark.parametrize("kind", ["exact", "rough", "window"])
def test_a_blank_row_with_a_stamp_is_a_forecast(fit, kind):
    t, states, rng = spiral(2000, 2)
    stamps = {"exact": t, "rough": rng.normal(t, 0.2), "window": np.c_[np.floor(t), np.ceil(t)]}[kind]
    found = fit.predict(np.nan * states, stamps=stamps, stamp_error=0.2 * (kind == "rough"))
    assert 0.92 < held(found, measured(states, rng)) < 0.98 and found.mean.notna().all(axis=None)
    assert np.mean((found.intervals[:, 0] <= t) & (t <= found.intervals[:, 1])) > 0.93 and (found.fates == 1).all()


def test_the_bands_are_the_quantiles_of_simulated_points_that_look_the_same(fit):
    drawn = fit.sample(np.random.default_rng(0).uniform(0, SPAN, 1_000_000))
    alike = drawn[np.abs(drawn[:, 0] + 0.3) < 0.005, 1]  # the spiral passes there twice
    expected = [alike.mean(), *np.quantile(alike, [0.1, 0.9])]
    assert_allclose(tables(fit.predict([[-0.3, np.nan]], 0.8))[:, 0, 1], expected, atol=0.015)


def test_a_gap_learns_from_noise_that_it_shares(fit):
    covariance = NOISE**2 * np.array([[1, 0.9], [0.9, 1]])
    profiles = np.tile(np.pad(covariance, [(0, 3), (0, 0)]), (len(fit.model.curves[0].knots), 1, 1))
    shared = replace(fit, model=replace(fit.model, profiles=(profiles,), noise=np.full(2, NOISE), misdated=1e-12))
    state = fit.trajectory([2])[0]
    found = shared.predict([[state[0] + NOISE, np.nan]], stamps=[2], stamp_error=0)
    assert_allclose((found.mean.loc[0] - state) / NOISE, [0, 0.9], atol=1e-3)
    assert_allclose((found.high - found.mean).loc[0] / NOISE, 1.96 * np.sqrt([1, 1 - 0.81]), atol=1e-3)


def test_tables_keep_the_users_index_and_columns(fit):
    table = pd.DataFrame(
        {"v": [0.7, np.nan, np.nan], "day": [np.nan, 2, np.nan], "u": [0.5, np.nan, np.nan]}, list("abc")
    )
    found = fit.predict(table, stamps="day", stamp_error=0)
    table.loc["a", "v"] = 9.0  # the answers come later, but are for the rows as they were
    assert list(found.mean.index) == list("abc") and list(found.high) == ["u", "v"] and found.times[1] == 2
    assert_allclose(found.mean.loc["a"], [0.5, 0.7], atol=0.03)
    assert np.isnan(np.r_[tables(found)[:, 2].ravel(), found.times[2], found.intervals[2], found.fates[2]]).all()
    assert list(fit.predict(pd.DataFrame([[0.5, 0.7]])).mean) == [0, 1]
    with pytest.raises(FrozenInstanceError):
        found.times = None


@pytest.mark.parametrize("n", [0, 2])
def test_no_rows_or_only_blank_ones_are_no_error(fit, n):
    found = fit.predict(np.full((n, 2), np.nan))
    assert (found.times.shape, found.intervals.shape, found.fates.shape) == ((n,), (n, 2), (n, 1))
    assert found.mean.shape == (n, 2) and np.isnan(tables(found)).all()


def test_an_outlier_goes_by_its_stamp_or_gets_the_band_of_the_cloud(fit):
    found = fit.predict([[1e6, 0], [1e6, 0]], stamps=[2, np.nan], stamp_error=0)
    assert_allclose(found.mean, fit.trajectory(found.times))
    assert (found.high - found.low).loc[0].max() < 0.2 and (found.high - found.low).loc[1].min() > 1


@pytest.mark.parametrize(
    "given, message",
    [
        *(({name: [1]}, f"knows nothing of `{name}`") for name in ("elapsed", "conditions")),
        ({"stamp": [1]}, "`stamp` is no label"),
        ({"level": 95}, "`level` is 95"),
        ({"index": 1}, "`index` is 1"),
        ({"stamps": [8], "stamp_error": 0.1}, "row 0: a forecast for 8 leaves the observed times"),
    ],
)
def test_bad_arguments_are_refused_at_once(fit, given, message):
    with pytest.raises(ValueError, match=message):
        fit.predict([[np.nan, np.nan]], **given)


@pytest.mark.parametrize("name", ["fit-v1.json", "fit-v1.pickle", "fit-v2-model.json", "fit-v2-cells.json"])
def test_an_old_fit_predicts_each_row_as_it_would_alone(name):
    fit = old(name)
    index = len(fit.data.clouds) - 1
    cloud = fit.data.clouds[index]
    rows = cloud.points[cloud.rows]
    rows[5, 0] = np.nan
    found, blank = fit.predict(rows, index=index), np.isnan(rows).all(1)
    assert list(found.mean) == list(fit.data.names) and found.mean[~blank].notna().all(axis=None)  # hidden ones too
    assert ((found.low <= rows) & (rows <= found.high)).to_numpy()[np.isfinite(rows)].mean() > 0.9
    for k in np.flatnonzero(~blank)[:12]:
        alone, width = fit.predict(rows[[k]], index=index), (found.high - found.low).loc[k].to_numpy()
        assert (np.abs(tables(alone)[:, 0] - tables(found)[:, k]) < 0.02 * width).all()
        assert abs(alone.times[0] - found.times[k]) < 0.02 * np.ptp(found.intervals[k])


def test_a_forecast_on_several_paths_spans_them_all():
    fit = old("fit-v2-model.json")
    found = fit.predict([[np.nan, np.nan]], stamps=[3], stamp_error=0)
    ends = np.vstack([fit.trajectory([3], index) for index in (0, 1)])
    assert_allclose(found.fates[0], fit.model.shares)
    assert_allclose(found.mean.loc[0], fit.model.shares @ ends)
    assert (found.low.to_numpy() < ends).all() and (ends < found.high.to_numpy()).all()


def test_a_fit_by_the_papers_method_keeps_its_own_times(fit):
    swd, (_, states, rng) = replace(fit, model=replace(fit.model, method="swd", strays=0.0)), spiral(500, 3)
    found = swd.predict(rows := measured(states, rng))
    assert_array_equal(found.times, udyn.ground.curves.project(fit.model.curves[0], rows, fit.data.scale))
    assert 0.92 < held(found, measured(states, rng)) < 0.98


@pytest.mark.parametrize("cells", [False, True])
def test_a_wide_table_is_filled_in_its_own_columns(cells):
    t, states, rng = spiral(1000, 4)
    genes = [f"g{j}" for j in range(40)]
    wide = 5 + states @ rng.normal(0, 0.2, (2, 40))
    table = pd.DataFrame(measured(wide, rng), [f"cell{k}" for k in range(1000)], genes)
    if cells:
        udyn.tl.reconstruct(adata := anndata.AnnData(table), times=(0, SPAN), root=t < 0.05, library="poly(1)")
        fit = udyn.tl.load(adata)
    else:
        fit = udyn.reconstruct(table, times=(0, SPAN), library="poly(1)")
    table = table.mask(rng.uniform(size=table.shape) < 0.2)
    found = fit.predict(anndata.AnnData(table) if cells else table)
    assert list(found.mean) == genes and found.mean.index.equals(table.index)
    assert 0.92 < held(found, measured(wide, rng)) < 0.98 and np.std(found.mean.to_numpy() - wide) < NOISE / 3


def test_one_pass_serves_all_the_labels_and_tables_wait_until_they_are_used(monkeypatch):
    fit, calls, labels_of = old("fit-v2-model.json"), [], prediction.labels_of
    monkeypatch.setattr(prediction, "labels_of", lambda *given: calls.append(1) or labels_of(*given))
    monkeypatch.setattr(prediction, "measurements_of", None)
    fit.time_intervals()[:] = -1
    fit = fit._with_verdict([])
    assert all(map(len, (fit.times, fit.outliers, fit.fates, fit.wrong_stamps))) and len(calls) == 1
    assert not (fit.time_intervals() < 0).any() and len(calls) == 1
    found = fit.predict(fit.data.points)
    assert all(map(len, (found.times, found.fates, found.intervals))) and len(calls) == 2


@pytest.mark.slow
def test_a_million_rows_take_little_more_memory_than_their_answers(fit):
    t, states, rng = spiral(1_000_000, 5)
    rows = measured(states, rng, 0.2)
    tracemalloc.start()
    found = fit.predict(rows, stamps=np.where(np.isnan(rows).all(1), t, np.nan), stamp_error=0.1)
    assert found.mean.notna().all(axis=None) and np.isfinite(found.times).all()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 600e6
