import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import udyn
from udyn.cli import main
from udyn.ground.idle import without_idle
from udyn.ground.observations import observe
from udyn.ground.reduction import without_clutter
from udyn.metrics import e_time

N = 500
rng = np.random.default_rng(0)
T = rng.uniform(0, 5, N)
LIVE = pd.DataFrame(np.exp(-0.2 * T)[:, None] * np.c_[np.cos(T), np.sin(T)], columns=["u", "v"])
LIVE += rng.normal(0, 0.01, LIVE.shape)
FULL = LIVE.assign(hum=rng.normal(5, 2, N), volts=0.1)[["hum", "u", "volts", "v"]]
TOLD = {"times": (0, 5), "library": "poly(1)"}


def notes(fit, kind):
    return [finding for finding in fit.verdict.findings if finding.kind == kind]


@pytest.fixture(scope="module")
def fit():
    return udyn.reconstruct(FULL, x0={"u": 1, "v": 0, "hum": 5, "volts": 0}, heading=[0, 0, 0, 1], **TOLD)


def test_idle_columns_are_named_and_change_nothing(fit):
    assert_array_equal(fit.times, udyn.reconstruct(LIVE, x0=[1, 0], heading=[0, 1], **TOLD).times)
    constant, noise = notes(fit, "idle_columns")
    assert fit.verdict.ok and fit.data.names == ("u", "v") and "volts" in constant and "hum" in noise
    assert len(notes(fit.pick(4), "idle_columns")) == 2 and fit.plot().axes


def test_new_rows_come_with_idle_columns_or_without(fit, tmp_path):
    fit.save(tmp_path / "fit.json")
    for again in fit, udyn.load(tmp_path / "fit.json"), pickle.loads(pickle.dumps(fit)):
        for rows in FULL, FULL.to_numpy(), FULL.assign(hum=np.nan), LIVE, LIVE.to_numpy():
            assert_allclose(again.predict_times(rows), fit.times)
        found = again.predict(FULL)
        assert_allclose(found.mean[["hum", "volts"]].iloc[0], [FULL.hum.mean(), 0.1])
        assert list(found.low.isna().any()) == list(found.high.isna().all()) == [True, False, True, False]


def test_gaps_stay_gaps():
    holed = FULL.mask(np.random.default_rng(1).uniform(size=FULL.shape) < 0.1)
    rest, *_ = without_idle(observe(holed, times=(0, 5)))
    assert_array_equal(rest.points[rest.clouds[0].rows], holed[["u", "v"]])


def test_several_starts_and_trajectories_lose_the_same_columns():
    rest, *_ = without_idle(observe(FULL, times=(0, 5), x0=[[5, 1, 0.1, 0], [5, 0, 0.1, 0.7]]))
    assert_array_equal(rest.origins, [[1, 0], [0, 0.7]])
    assert without_idle(observe([FULL[:250], FULL[250:]], times=(0, 5)))[0].names == ("u", "v")
    doses = [FULL[:250], FULL[250:].assign(hum=FULL.hum + 2, volts=1)]
    assert without_idle(observe(doses, times=(0, 5)))[1] is None


@pytest.mark.parametrize("seed", range(5))
def test_a_live_bell_is_kept(seed):
    z = np.random.default_rng(seed).normal(size=N)
    spike = np.where(T > 4.98, 8, z)
    for column in z + T / 2, z + np.sin(12 * T), z * (2 + T), spike:
        assert without_idle(observe(LIVE.assign(z=column), times=(0, 5)))[1] is None


@pytest.mark.slow
def test_a_blob_keeps_its_columns():
    blob = np.random.default_rng(0).normal(size=(N, 3))
    fit = udyn.reconstruct(np.c_[np.exp(blob[:, :2] / 3), blob[:, 2]], **TOLD)
    assert len(fit.variables) == 3 and notes(fit, "blob")


def test_a_file_with_idle_columns_is_fitted_and_labelled(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    FULL.to_csv("full.csv", index=False)  # the reader itself leaves the constant out
    assert main(["fit", "full.csv", "--times", "0:5", "--x0", "5,1,0", "--library", "poly(1)", "--out", "out"]) == 0
    assert main(["label", "out/model.json", "full.csv", "--out", "again.csv"]) == 0
    assert e_time(pd.read_csv("again.csv").time, T) < 0.01


def test_cells_with_idle_genes():
    cells = pytest.importorskip("anndata").AnnData(FULL.rename(index=str))
    udyn.tl.reconstruct(cells, genes=list(FULL), root=int(T.argmin()), **TOLD)
    found = udyn.tl.load(cells).predict(cells)
    assert list(cells.uns["udyn"]["variables"]) == ["u", "v"] and list(found.mean) == list(FULL)
    assert_allclose(found.times, cells.obs["udyn_time"])


def widened(width):
    rng = np.random.default_rng(width)
    mixing = rng.normal(size=(2, width))
    return LIVE.to_numpy() @ mixing + rng.normal(0, 0.01, (N, width)), mixing[0]


def test_a_table_that_is_still_wide_is_reduced():
    wide, start = widened(15)
    fit = udyn.reconstruct(full := np.c_[np.ones(N), wide], times=(0, 5), x0=np.r_[1, start])
    assert fit.data.names == ("PC1", "PC2") and notes(fit, "idle_columns") and e_time(fit.times, T) < 0.01
    assert_allclose(fit.predict_times(full), fit.times, atol=1e-6)
    assert list(fit.predict(full[:3]).low.isna().any()) == [True] + [False] * 15


@pytest.mark.parametrize("gaps", [0, 0.1])
def test_clutter_does_not_spoil_a_reduction(gaps):
    (wide, start), rng = widened(30), np.random.default_rng(1)
    table = np.r_[wide, rng.uniform(wide.min(0), wide.max(0), (N // 20, 30))]
    table[rng.uniform(size=table.shape) < gaps] = np.nan
    fit = udyn.reconstruct(table, x0=start, **TOLD)
    assert fit.verdict.ok and len(fit.variables) == 2 and "25" in notes(fit, "wild_rows")[0]
    assert e_time(fit.times[:N], T) < 0.01 and np.isfinite(fit.times).all()
    assert without_clutter(clean := observe(table[:N], times=(0, 5))) is clean


@pytest.mark.parametrize("signal, tied", [(1, False), (0, False), (1, True)])
def test_few_dated_rows_of_many_columns(signal, tied):
    rng = np.random.default_rng(0)
    t = rng.uniform(0, 10, 61).round(0 if tied else 9)
    table = signal * np.sin(t[:, None] * rng.uniform(0.1, 0.6, 499) + rng.uniform(0, 6, 499))
    fit = udyn.reconstruct(table + rng.normal(0, 0.2, table.shape), stamps=t, stamp_error=0)
    assert_allclose(fit.times, t, atol=1e-3)
