import warnings

import anndata
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import udyn
import udyn.cli
from udyn.bench.problems import simulated
from udyn.metrics import e_para
from udyn.systems import System, snapshot

SPIRAL, STARTS = ("-0.2*x1 + 2*x2", "-2*x1 - 0.2*x2"), [(2, 0), (-1, 0.5)]


@pytest.fixture(scope="module")
def arcs():
    "Shuffled points, their times, and their paths."
    seen = [snapshot(System(SPIRAL, x0, 2), n, noise=0.015, seed=n) for x0, n in zip(STARTS, (600, 300))]
    order = np.random.default_rng(0).permutation(900)
    points, times = (np.concatenate([getattr(one, part) for one in seen])[order] for part in ("points", "times"))
    return points, times, (order >= 600).astype(int)


@pytest.fixture(scope="module")
def fit(arcs):
    return udyn.reconstruct(arcs[0], times=(0, 2), x0=STARTS, library="poly(2)")


def forked(n=700, noise=0.05, seed=0):
    rng = np.random.default_rng(seed)
    u, side = rng.uniform(size=n), rng.choice([-1, 1], n)
    return np.c_[3 * u, side * 5 * np.maximum(u - 0.4, 0) ** 2] + noise * rng.normal(size=(n, 2)), u, side


def test_given_starts_keep_their_order_and_their_shares(arcs, fit):
    assert fit.verdict.ok and len(fit.coefficients) == 4 and (fit.fates.argmax(1) == arcs[2]).all()
    assert_allclose(fit.fates.sum(1), 1)
    assert_allclose(fit.simulate([0], index=1), [STARTS[1]])
    assert np.abs(fit.times - arcs[1]).mean() < 0.02
    drawn = fit.predict_fates(fit.sample(arcs[1]))
    assert abs(drawn[:, 1].mean() - 1 / 3) < 0.05 and fit.predict_fates(fit.sample([1], index=1))[0, 1] > 0.99


@pytest.mark.slow
@pytest.mark.parametrize("told", [{"paths": 2}, {}])
def test_the_starts_are_found(arcs, told):
    found = udyn.reconstruct(arcs[0], times=(0, 2), library="poly(2)", **told)
    assert_allclose(sorted(found.trajectory([0], k)[0].tolist() for k in (0, 1)), sorted(STARTS), atol=0.1)
    assert found.fates.shape == (900, 2) and found.verdict.ok


def test_stamps_combine_with_paths(arcs):
    stamps = arcs[1] + 0.2 * np.random.default_rng(1).normal(size=900)
    found = udyn.reconstruct(arcs[0], times=(0, 2), paths=2, stamps=stamps, library="poly(2)")
    assert found.verdict.ok and abs(found.stamp_error - 0.2) < 0.03 and np.abs(found.times - arcs[1]).mean() < 0.02


@pytest.mark.slow
def test_paths_survive_saving_picking_and_plotting(fit, tmp_path):
    fit.save(tmp_path / "fit.json")
    again = udyn.load(tmp_path / "fit.json")
    assert_allclose(again.fates, fit.fates)
    assert_allclose(again.time_intervals(), fit.time_intervals())
    assert again.data.origins.tolist() == [list(x0) for x0 in STARTS] and again.pick(5).fates.shape == (900, 2)
    assert len(again.plot("fates").axes[0].texts) == 2 and again.plot()


def test_the_command_line_writes_the_fates(arcs, tmp_path):
    pd.DataFrame(arcs[0], columns=["a", "b"]).to_csv(tmp_path / "in.csv", index=False)
    words = f"fit {tmp_path}/in.csv --times 0:2 --x0 2,0 --x0 -1,0.5 --library poly(1) --quiet --out {tmp_path}/out"
    assert udyn.cli.main(words.split()) == 0
    assert (pd.read_csv(tmp_path / "out" / "times.csv").fate_1.round() == arcs[2]).all()
    assert udyn.cli.main(f"label {tmp_path}/out/model.json {tmp_path}/in.csv --out {tmp_path}/new.csv".split()) == 0
    assert (tmp_path / "new.csv").read_text() == (tmp_path / "out" / "times.csv").read_text()


def test_a_fork_with_no_equation_is_a_free_tree_with_honest_intervals():
    points, u, side = forked()
    tree = udyn.reconstruct(points, times=(0, 1), x0=[0, 0], library=["1"])
    low, high = tree.time_intervals().T
    assert tree.verdict.times_ok and not tree.verdict.equations_ok and np.mean((low <= u) & (u <= high)) > 0.9
    assert pd.crosstab(tree.fates[u > 0.7].argmax(1), side[u > 0.7]).max(axis=1).sum() == (u > 0.7).sum()
    assert_allclose(tree.fates[u < 0.2], 0.5, atol=0.1)


def test_one_path_is_not_split_on_request_without_a_word():
    points, _, side = forked()
    assert not udyn.reconstruct(points[side > 0], times=(0, 1), x0=[0, 0], paths=2, library=["1"]).verdict.times_ok


def cells_of(signal, noise, seed=0):
    rng = np.random.default_rng(seed)
    axes = np.linalg.qr(rng.normal(size=(30, signal.shape[1])))[0].T
    return anndata.AnnData(signal @ axes + noise * rng.normal(size=(len(signal), 30)))


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["blob", "square", "fan"])
@pytest.mark.filterwarnings("ignore:Verdict")
def test_blobs_and_sheets_of_cells_are_doubted(shape):
    a, b = np.random.default_rng(1).uniform(size=(2, 600))
    cells = cells_of({"blob": 0 * np.c_[a, b], "square": np.c_[a, b], "fan": np.c_[a, a * b]}[shape], 0.03)
    udyn.tl.reconstruct(cells, root=int((a + b).argmin()))
    assert not (cells.uns["udyn"]["times_ok"] or cells.uns["udyn"]["equations_ok"])


def test_cells_get_fates_trends_and_a_warning_about_the_equations_alone(tmp_path):
    signal, u, side = forked(noise=0)
    cells = cells_of(signal, 0.22)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        udyn.tl.reconstruct(cells, root=u < 0.03)
    assert "The times can be trusted" in str(said[0].message) and "See `fates`" not in str(said[0].message)
    assert cells.obsm["udyn_fates"].shape == (700, 2) and np.corrcoef(cells.obs.udyn_time, u)[0, 1] > 0.95
    cells.layers["marker"] = np.tile(signal[:, 1:], 30)
    ends = udyn.tl.trends(cells, "3", layer="marker").groupby("path")["mean"].last()
    assert_allclose(sorted(ends), [-1.5, 1.5], atol=0.3)
    cells.write_h5ad(tmp_path / "cells.h5ad")
    again = anndata.read_h5ad(tmp_path / "cells.h5ad")
    assert_allclose(udyn.tl.load(again).predict_fates(again), cells.obsm["udyn_fates"])


@pytest.mark.slow
def test_a_cycle_is_one_lap_that_closes_with_or_without_equations():
    angle = np.random.default_rng(0).uniform(0, 2 * np.pi, 500)
    ring = np.c_[np.cos(angle), np.sin(angle)] + 0.05 * np.random.default_rng(1).normal(size=(500, 2))
    turn, by_rank = angle / (2 * np.pi), angle.argsort().argsort() / 500  # counting is all that a free curve has
    for library in ("poly(1)", ["1"]):
        fit = udyn.reconstruct(ring, times=(0, 1), x0=[1, 0], heading=[0, 1], cycle=True, library=library)
        assert fit.verdict.times_ok and np.median(np.abs(fit.times - turn)) < 0.01 + np.median(np.abs(by_rank - turn))
        assert_allclose(*fit.trajectory([0, 1]), atol=0.1)


def test_an_open_path_rejects_a_cycle(arcs):
    fit = udyn.reconstruct(
        arcs[0][arcs[2] == 0], times=(0, 2), x0=[2, 0], heading=[0, -1], cycle=True, library="poly(1)"
    )
    assert not fit.verdict.times_ok


@pytest.mark.parametrize(
    ("told", "message"),
    [
        ({"paths": 0}, "whole number"),
        ({"paths": 2.5}, "whole number"),
        ({"paths": 3, "x0": STARTS}, "has 2 starts"),
        ({"paths": 2, "cycle": True}, "single path"),
        ({"x0": STARTS, "heading": [1, 0]}, "single path"),
        ({"x0": [(2, 0), (90, 0)]}, "far from the cloud"),
        ({"x0": [(2, 0), (1, np.nan)]}, "NaN"),
        ({"cycle": "yes"}, "Give True"),
        ({"paths": 2, "method": "swd"}, "cannot use several paths"),
    ],
)
def test_bad_requests_name_their_cause(arcs, told, message):
    with pytest.raises(ValueError, match=message):
        udyn.reconstruct(arcs[0], times=(0, 2), **told)


@pytest.mark.slow
def test_a_fork_takes_stamps_gaps_outliers_and_growing_noise_together():
    switch, rng = System(("x1 - x1^2 - 2*x1*x2", "x2 - x2^2 - 2*x1*x2"), (0.1, 0.1), 16), np.random.default_rng(0)
    t = rng.uniform(0, 16, 1500)
    states = simulated(switch, t, {"spread": np.full(2, 0.02)}, True, rng)[0]
    points = states * (1 + 0.06 * rng.normal(size=states.shape)) + 0.005 * rng.normal(size=states.shape)
    points[:40] = rng.uniform(size=(40, 2))
    points[-150:, 0] = np.nan
    stamps = t + rng.normal(size=1500)
    fit = udyn.reconstruct(points, times=(0, 16), x0=switch.x0, stamps=stamps, library="poly(2)")
    low, high = fit.time_intervals()[40:].T
    assert not fit.model.free and fit.fates.shape[1] == 2 and np.mean((low <= t[40:]) & (t[40:] <= high)) > 0.9
    assert_allclose(fit.scatter.proportional, 0.06, rtol=0.3)
    assert abs(fit.stamp_error - 1) < 0.2 and fit.outliers[:40].mean() > 0.6 and e_para(fit.rhs, switch) < 0.15
