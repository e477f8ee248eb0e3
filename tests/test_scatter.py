import anndata
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import udyn
from udyn import cli
from udyn.bench.hard_trials import hard_trial
from udyn.metrics import e_para
from udyn.systems import System

# Linear equations, so that the individuals can be drawn exactly, with none of udyn's own simulation.
DECAY, SPAN, N = 0.25, 5.0, 4000
SPIRAL = System(("-0.25*x1 + x2 - 2.25", "-x1 - 0.25*x2 + 3.75"), (5.5, 3), SPAN, "poly(2)")
EXPECTED = {"correlated": 0.85, "proportional": 0.04, "counts": 150, "spread": 0.2, "diffusion": 0.1}


def draw(kind, seed=0):
    rng = np.random.default_rng(seed)
    t = rng.uniform(0, SPAN, N)
    states, a, b = SPIRAL.path(t), rng.normal(size=(N, 2)), rng.normal(size=(N, 2))
    fading = np.exp(-DECAY * t)[:, None]
    scatter = {
        "even": 0.08 * a,
        "correlated": 0.1 * a @ np.linalg.cholesky([[1, 0.85], [0.85, 1]]).T,
        "proportional": 0.04 * states * a,
        "counts": rng.poisson(150 * states) / 150 - states,
        "spread": 0.2 * fading * a + 0.02 * b,
        "diffusion": 0.1 * np.sqrt((1 - fading**2) / (2 * DECAY)) * a + 0.02 * b,
    }
    return t, states + scatter[kind]


def fitted(points):
    return udyn.reconstruct(points, times=(0, SPAN), x0=SPIRAL.x0, library=SPIRAL.library)


@pytest.mark.slow
@pytest.mark.parametrize("kind", EXPECTED)
def test_each_kind_is_found_with_its_size(kind):
    t, points = draw(kind)
    fit, column = fitted(points), "correlation with x1" if kind == "correlated" else kind
    low, high = fit.time_intervals().T
    assert fit.verdict.ok and e_para(fit.rhs, SPIRAL) < 0.03 and 0.92 < np.mean((low <= t) & (t <= high)) < 0.99
    assert [name for name in fit.scatter if not name.endswith("x2")] == ["noise", column] and "`scatter`" in str(fit)
    assert_allclose(fit.scatter[column][1:] if kind == "correlated" else fit.scatter[column], EXPECTED[kind], rtol=0.2)
    late = t > SPAN / 2
    drawn, seen = (cloud[late] - SPIRAL.path(t[late]) for cloud in (fit.sample(t), points))
    assert_allclose(np.cov(drawn.T), np.cov(seen.T), atol=0.25 * seen.var(0).max())


def test_even_noise_stays_even():
    fit = fitted(draw("even")[1])
    assert list(fit.scatter) == ["noise"]
    assert_allclose(fit.scatter.noise, 0.08, rtol=0.06)


@pytest.mark.slow
def test_scatter_reaches_files_cells_plots_and_the_command_line(tmp_path, capsys):
    t, points = draw("diffusion")
    frame = pd.DataFrame(points, columns=["a/b", "c"])
    frame.to_csv(tmp_path / "points.csv")
    options = ["--times", f"0:{SPAN}", "--x0", "5.5,3", "--library", "poly(1)", "--out", str(tmp_path)]
    assert cli.main(["fit", str(tmp_path / "points.csv"), *options]) == 0 and "diffusion" in capsys.readouterr().out

    fit, again = (
        udyn.reconstruct(frame, times=(0, SPAN), x0=[5.5, 3], library="poly(1)"),
        udyn.load(tmp_path / "model.json"),
    )
    assert_allclose(again.scatter, fit.scatter, rtol=1e-6)
    assert_allclose(again.time_intervals(), fit.time_intervals(), atol=1e-6)
    assert_array_equal(again.sample(t[:9], seed=4), again.sample(t[:9], seed=4))
    assert "diffusion" in again.pick(6).scatter

    outlines = again.plot("cloud").axes[0].collections[0].get_paths()
    assert np.ptp(outlines[-1].vertices[:, 0]) > 3 * np.ptp(outlines[0].vertices[:, 0])
    plt.close("all")

    cells = anndata.AnnData(frame.rename(index=str))
    udyn.tl.reconstruct(cells, times=(0, SPAN), root=int(t.argmin()), library="poly(1)")
    cells.write_h5ad(tmp_path / "cells.h5ad")
    assert_allclose(anndata.read_h5ad(tmp_path / "cells.h5ad").uns["udyn"]["scatter"].diffusion, 0.1, rtol=0.2)


@pytest.mark.slow
def test_the_first_kind_to_mend_a_fit_gives_way_to_a_better_one():
    "Here spread starts, with three false terms, explain what is proportional noise."
    row = hard_trial("scatter/epidemic/proportional", "likelihood", 3000, seed=2)
    assert row["E_para"] < 0.01 and row["covered"] > 0.9
