"Few rows of many columns: clock time, stage, references, batches and drivers."

import pickle

import anndata
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import spearmanr

import udyn
from udyn.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:Verdict")
DAY = {"times": (0, 24), "cycle": True}
PEAKS = np.random.default_rng(1).uniform(0, 24, 600)
KNOWN = {f"g{j}": PEAKS[j] for j in range(8)}


def kinds(fit):
    return {finding.kind for finding in fit.verdict.findings}


def tissue(seed, n=48, rhythmic=80, organs=1):
    rng = np.random.default_rng(seed)
    hours, organ = rng.uniform(0, 24, n), np.arange(n) % organs
    x = 1.8 * (np.arange(600) < rhythmic) * np.cos(np.pi / 12 * (hours[:, None] - PEAKS)) + rng.normal(size=(n, 600))
    x += rng.normal(size=(n, 3)) @ np.random.default_rng(2).normal(0, 0.4, (3, 600))
    return pd.DataFrame(x + (organs > 1) * rng.normal(0, 2, (organs, 600))[organ]).add_prefix("g"), hours, organ


def off(times, hours):
    return np.median(np.abs((times - hours + 12) % 24 - 12))


@pytest.fixture(scope="module")
def organs():
    table, hours, organ = tissue(0, organs=4)
    table["organ"] = np.array(["007", "NA", "1e3", "=A1"])[organ]
    return table, hours, udyn.reconstruct(table, batches="organ", peaks=KNOWN, **DAY)


@pytest.fixture(scope="module")
def reference():
    table, hours, _ = tissue(3)
    return udyn.reconstruct(table, stamps=hours, stamp_error=0, **DAY)


def test_peaks_set_the_clock_of_organs(organs):
    _, hours, fit = organs
    low, high = fit.time_intervals().T
    assert fit.verdict.times_ok and off(fit.times, hours) < 0.9 and np.mean((hours - low) % 24 < high - low) > 0.9


def test_organs_that_are_not_named_are_doubted(organs):
    assert not udyn.reconstruct(organs[0].drop(columns="organ"), **DAY).verdict.order_ok


@pytest.mark.parametrize("seed", range(6))
def test_hidden_factors_are_no_rhythm(seed):
    fit = udyn.reconstruct(tissue(seed, 40 + 15 * seed, rhythmic=0)[0], **DAY)
    assert not fit.verdict.order_ok and (fit.drivers().q == 1).all()


def test_drivers_are_the_columns_that_follow(organs):
    found = organs[2].drivers()
    assert (found.q[:80] < 0.05).mean() > 0.9 and (found.q[80:] < 0.05).sum() < 10
    assert off(found.peak[:80], PEAKS[:80]) < 1.2


@pytest.mark.parametrize("how", ["json", "pickle"])
def test_a_fit_of_samples_survives_saving(organs, tmp_path, how):
    table, _, fit = organs
    fit.save(tmp_path / "fit.json")
    again = udyn.load(tmp_path / "fit.json") if how == "json" else pickle.loads(pickle.dumps(fit))
    assert_allclose(again.time_intervals(), fit.time_intervals())
    assert_allclose(again.drivers().q, fit.drivers().q)
    assert off(again.predict(table, batches="organ").times, fit.times) < 0.01


@pytest.mark.parametrize("kind", ["report", "clock", "drivers"])
def test_a_fit_of_samples_can_be_plotted(organs, kind):
    ax = organs[2].plot(kind).axes[0]
    assert ax.collections or ax.images


def test_a_reference_times_new_rows_whatever_their_columns(reference):
    table, hours, _ = tissue(4)
    found = reference.predict(table)
    assert off(found.times, hours) < 0.5 and not found.far.any()
    assert 0.92 < ((found.low <= table) & (table <= found.high)).to_numpy().mean() < 0.99
    with pytest.warns(UserWarning, match="lack 300"):
        assert off(reference.predict(table.iloc[:, ::-2]).times, hours) < 0.7


def test_a_new_batch_is_far_until_it_is_named(reference):
    table, hours, _ = tissue(5)
    table += np.random.default_rng(0).normal(0, 6, 600)
    with pytest.warns(UserWarning, match="lie far"):
        reference.predict(table)
    assert off(reference.predict(table, batches=["new"] * 48).times, hours) < 0.8


@pytest.mark.slow
def test_eight_rows_of_sixty_thousand_columns_are_put_in_order():
    rng = np.random.default_rng(0)
    t = rng.permutation(8) / 7
    x = np.outer(t, rng.normal(0, 3, 60_000) * (np.arange(60_000) < 6000)) + rng.normal(size=(8, 60_000))
    assert spearmanr(udyn.reconstruct(x, times=(0, 1), x0=x[t.argmin()]).times, t)[0] > 0.95


@pytest.mark.slow
def test_genes_in_rows_are_read_on_request(organs, tmp_path, capsys):
    table, hours, _ = tissue(6)
    (table + np.linspace(2, 14, 600)).rename(index="s{}".format).T.to_csv(tmp_path / "genes.csv", index_label="gene")
    peaks = ",".join(f"{name}={time}" for name, time in KNOWN.items())
    words = ["fit", str(tmp_path / "genes.csv"), "--times", "0:24", "--cycle", "--peaks", peaks]
    assert main([*words, "--transpose", "--drivers", "--out", str(tmp_path / "out")]) == 3
    assert off(pd.read_csv(tmp_path / "out" / "times.csv").time, hours) < 0.9
    assert (pd.read_csv(tmp_path / "out" / "drivers.csv").q < 0.05).sum() > 70
    assert main(words) == 2 and "transpose" in capsys.readouterr().err


def test_samples_in_an_anndata(organs):
    table, hours, _ = organs
    cells = anndata.AnnData(table.drop(columns="organ").rename(index=str), table[["organ"]].rename(index=str))
    udyn.tl.reconstruct(cells, batches="organ", peaks=KNOWN, **DAY)
    assert off(cells.obs.udyn_time, hours) < 0.9 and (udyn.tl.drivers(cells).q[:80] < 0.05).mean() > 0.9
    assert udyn.pl.drivers(cells).axes[0].images


@pytest.fixture(scope="module")
def spiral():
    rng = np.random.default_rng(0)
    t = rng.uniform(0, 4, 900)
    x = np.exp(-0.3 * t)[:, None] * np.c_[np.cos(2 * t), -np.sin(2 * t)] + rng.normal(0, 0.015, (900, 2))
    return t, x, {"times": (0, 4), "x0": [1, 0], "library": "poly(1)"}


def test_equations_are_found_through_batches(spiral):
    (t, x, told), plate = spiral, np.arange(900) % 6
    offsets = np.random.default_rng(1).normal(0, 0.08, (6, 2))
    fit = udyn.reconstruct(x + (offsets - offsets.mean(0))[plate], batches=plate, **told)
    assert_allclose(fit.coefficients.value, [-0.3, 2, -2, -0.3], atol=0.04)
    assert fit.verdict.ok and np.abs(fit.times - t).mean() < 0.03


@pytest.mark.slow
def test_batches_that_are_only_times_are_named(spiral):
    t, x, told = spiral
    assert "confounded" in kinds(udyn.reconstruct(x[:300], stamps=t[:300], batches=(2 * t[:300]).astype(int), **told))


def test_each_moment_of_a_schedule_is_used_once():
    rng = np.random.default_rng(0)
    t = rng.permutation(np.r_[0, np.geomspace(0.1, 8, 23)])
    x = np.exp(-np.outer(t, [0.9, 0.2])) + rng.normal(0, 0.002, (24, 2))
    fit = udyn.reconstruct(x, times=np.sort(t), x0=[1, 1], library="poly(1)")
    assert_allclose(fit.times, t)
    assert_allclose(fit.coefficients.value, [-0.9, -0.2], rtol=0.02)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("told", [True, False], ids=["heading", "none"])
def test_a_noisy_film_that_ends_where_it_began_is_not_passed_backward(seed, told):
    rng = np.random.default_rng(seed)
    pixels, t = np.linspace(-1, 1, 20), rng.permutation(60)
    across, up = (0.6 * wave(t * np.pi / 32)[:, None, None] for wave in (np.cos, np.sin))
    film = np.exp(-((pixels - across) ** 2 + (pixels[:, None] - up) ** 2) / 0.1).reshape(60, -1)
    rows, (first, later) = rng.normal(film, 0.06), t.argsort()[[0, 3]]
    fit = udyn.reconstruct(rows, times=(0, 59), x0=rows[first], heading=rows[later] - rows[first] if told else None)
    assert not fit.verdict.order_ok or np.median(np.abs(fit.times - t)) < 4


def test_rich_and_poor_rows_of_a_sparse_table_are_ordered_alike(tmp_path):
    rng = np.random.default_rng(2)
    t, peaks, wealth = rng.uniform(size=80), rng.uniform(-0.1, 1.1, 90), rng.lognormal(0, 0.6, (80, 1))
    goods = rng.poisson(wealth * np.exp(-(((t[:, None] - peaks) / 0.1) ** 2) / 2)).astype(float)
    fit = udyn.reconstruct(goods, times=(0, 1))
    assert abs(np.corrcoef(fit.times.argsort().argsort(), t.argsort().argsort())[0, 1]) > 0.97
    fit.save(tmp_path / "fit.json")
    np.testing.assert_allclose(udyn.load(tmp_path / "fit.json").predict(3 * goods).times, fit.times, atol=1e-3)
