"One system under several conditions."

import anndata
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import udyn
from udyn.bench.cells import simulated_cells
from udyn.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:Verdict")
TOLD = {"times": (0, 8), "x0": [1, 0], "library": "poly(1)", "conditions": "arm"}


def spirals(damping, turning=1.0, n=600, seed=0):
    "The first half of the rows are wild. Each argument is one number, or one for each row."
    rng = np.random.default_rng(seed)
    t = rng.uniform(0, 8, n)
    x = np.c_[np.exp(-damping * t) * np.cos(turning * t), np.exp(-damping * t) * np.sin(turning * t)]
    arm = pd.Categorical(np.where(np.arange(n) < n / 2, "wild", "mutant"), ["wild", "mutant"])
    return pd.DataFrame(rng.normal(x, 0.015), columns=["x", "y"]).assign(arm=arm, t=t).sample(frac=1, random_state=0)


def texts(fit, kind):
    return " ".join(finding.text for finding in fit.verdict.findings if finding.kind == kind)


@pytest.fixture(scope="module")
def slower():
    table = spirals(np.repeat([0.2, 0.16], 300), np.repeat([1, 0.8], 300))
    return table, udyn.reconstruct(table.drop(columns="t"), **TOLD)


def test_one_change_of_pace_is_preferred_to_a_change_in_every_rate(slower):
    table, fit = slower
    assert fit.differences.query("q < 0.05").what.tolist() == ["pace"] and texts(fit, "independent")
    assert repr(fit).startswith("In mutant, against wild: the pace is 0.") and fit.verdict.ok
    assert_allclose(fit.given("mutant").coefficients.value, 0.8 * fit.coefficients.value, rtol=0.02)
    assert np.abs(fit.times - table.t).mean() < 0.05
    assert_allclose(fit.given("mutant").times, fit.times[table.arm == "mutant"])


def test_conditions_survive_saving_and_label_new_rows(slower, tmp_path):
    table, fit = slower
    fit.save(tmp_path / "fit.json")
    again = udyn.load(tmp_path / "fit.json")
    pd.testing.assert_frame_equal(again.differences, fit.differences)
    found = again.predict(table.drop(columns="t"), conditions="arm")
    assert_allclose(found.times, fit.times)
    assert (found.mean - table[["x", "y"]]).abs().max().max() < 0.07
    with pytest.raises(ValueError, match="Give these rows' `conditions`"):
        again.predict(table[["x", "y"]])
    with pytest.raises(ValueError, match="Give one of wild, mutant"):
        again.given("other")


@pytest.mark.parametrize("kind", ["report", "conditions", "differences", "data"])
def test_conditions_can_be_plotted(slower, kind):
    assert slower[1].plot(kind).axes[0].lines


@pytest.mark.slow
def test_animals_that_differ_are_no_difference_of_conditions():
    animal, rates = np.arange(1200) // 150, 0.2 + np.array([-6, 3, 0, -5, 7, -2, 1, 6]) / 1000
    table = spirals(rates[animal], n=1200).drop(columns="t")
    told = TOLD | {"library": udyn.Equations("x' = -k*x - w*y; y' = w*x - k*y")}
    naive, right = (udyn.reconstruct(table, **told, **more) for more in ({}, {"subjects": animal[table.index]}))
    assert naive.differences.q.min() < 0.05 and right.differences.q.min() > 0.1 and not texts(right, "independent")


@pytest.mark.slow
def test_a_condition_that_is_a_batch_or_has_few_rows_is_named():
    table = spirals(0.2, n=200).drop(columns="t")
    assert "batch of its own" in texts(udyn.reconstruct(table, batches=table.arm.to_numpy(), **TOLD), "differences")
    fit = udyn.reconstruct(table[table.index < 105], **TOLD)
    assert "'mutant' has 5 rows" in texts(fit, "differences") and not fit.verdict.equations_ok


def test_the_command_line_keeps_labels_as_text(slower, tmp_path):
    table = slower[0].drop(columns="t")
    table.assign(arm=table.arm.map({"wild": "007", "mutant": "NA"})).to_csv(file := tmp_path / "rows.csv", index=False)
    words = ["--times", "0:8", "--x0", "1,0", "--library", "poly(1)", "--conditions", "arm", "--out", str(tmp_path)]
    assert main(["fit", str(file), *words]) == 0
    assert (tmp_path / "differences.csv").read_text().splitlines()[-1].startswith("NA,pace,-0.2")
    assert (
        main(
            [
                "label",
                str(tmp_path / "model.json"),
                str(file),
                "--conditions",
                "arm",
                "--out",
                str(tmp_path / "new.csv"),
            ]
        )
        == 0
    )
    assert_allclose(*(pd.read_csv(tmp_path / name).time for name in ("times.csv", "new.csv")))


def test_cells_are_compared_by_their_fates_and_their_genes(tmp_path):
    drawn, rng = simulated_cells(7, 900, paths=2), np.random.default_rng(0)
    treated = rng.uniform(size=900) < np.choose(drawn.fates + 1, [0.5, 0.85, 0.15], mode="clip")
    genes = np.log1p(drawn.counts[:, :60]) + np.outer(treated, np.arange(60) < 3)
    obs = pd.DataFrame({"arm": np.where(treated, "drug", "control"), "dish": 4 * treated + np.arange(900) % 4})
    cells = anndata.AnnData(genes, obs.rename(index=str), obsm={"X_pca": drawn.components()})
    udyn.tl.reconstruct(cells, root=drawn.root, conditions="arm", subjects="dish")
    cells.write_h5ad(tmp_path / "cells.h5ad")
    found = anndata.read_h5ad(tmp_path / "cells.h5ad").uns["udyn"]["differences"].set_index("what")
    assert list(found.index) == ["progress", "fate path 0", "fate path 1"] and (found.q[1:] < 0.01).all()
    drivers = udyn.tl.drivers(cells)
    assert (drivers.differs_in[:3] == "drug").all() and (drivers.q_differs[3:] < 0.05).sum() < 4
    assert udyn.tl.load(cells).plot("conditions").axes[-1].get_legend()
