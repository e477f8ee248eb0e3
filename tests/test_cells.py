import json

import anndata
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from sklearn.decomposition import PCA

import udyn
from udyn import cli
from udyn.io.annotated import cell_states

OPTIONS = {"times": (0, 4), "library": "poly(1)"}
LOADINGS = np.random.default_rng(0).normal(size=(2, 30))


def make_cells(n=500, seed=1, until=4, pca=True):
    rng = np.random.default_rng(seed)
    age = rng.uniform(0, until, n)
    expression = np.exp(-0.2 * age)[:, None] * np.c_[np.cos(age), np.sin(age)] @ LOADINGS
    cells = anndata.AnnData((expression + rng.normal(0, 0.05, (n, 30))).astype("float32"))
    cells.obs_names, cells.var_names = [f"c{i}" for i in range(n)], [f"g{j}" for j in range(30)]
    cells.obs["age"] = age
    if pca:
        found = PCA(12, svd_solver="full").fit(cells.X)
        cells.obsm["X_pca"], cells.varm["PCs"] = found.transform(cells.X), found.components_.T
    return cells


@pytest.fixture
def cells():
    return make_cells()


def timed(cells, **options):
    "Fit from the youngest cell, and return the mean error of the times."
    udyn.tl.reconstruct(cells, **OPTIONS | {"root": cells.obs.age.idxmin()} | options)
    return (cells.obs.udyn_time - cells.obs.age).abs().mean()


def test_the_cell_that_iroot_points_at_is_named(cells):
    cells.uns["iroot"], name = np.int64(cells.obs.age.argmin()), cells.obs.age.idxmin()
    assert timed(cells, root=None) < 0.08 and cells.uns["udyn"]["ok"]
    assert cells.uns["udyn"]["params"]["root"] == name and repr(name) in cells.uns["udyn"]["notes"]


@pytest.mark.slow
@pytest.mark.parametrize("share", [0.2, 0.5, 0.8, 0.9])
def test_a_root_in_the_middle_is_doubted(cells, share):
    cells.uns["iroot"] = (cells.obs.age - 4 * share).abs().argmin()
    with pytest.warns(UserWarning):
        timed(cells, root=None)
    assert not cells.uns["udyn"]["ok"] and not udyn.tl.load(cells).verdict.ok


def test_a_root_at_the_wrong_end_is_caught_by_the_stored_pseudotime(cells):
    cells.uns["iroot"], cells.obs["dpt_pseudotime"] = cells.obs.age.argmax(), cells.obs.age / 4
    with pytest.warns(UserWarning, match="filtered since"):
        timed(cells, root=None)


@pytest.mark.slow
def test_ways_to_name_several_roots(cells):
    young = cells.obs.age < 0.3
    names, numbers = cells.obs_names[young], np.flatnonzero(young)
    errors = {timed(cells, root=root) for root in (young, young.to_numpy(), names, list(names), numbers, set(numbers))}
    assert len(errors) == 1 and errors.pop() < 0.08 and cells.uns["udyn"]["ok"]


@pytest.mark.parametrize(
    "options, message",
    [
        ({"root": None}, "`uns\\['iroot'\\]` is 500"),
        ({"root": ["c1", "nobody"]}, "'nobody'"),
        ({"root": [True, False]}, "mask of 2"),
        ({"root": []}, "matches no cell"),
        ({"root": "old", "groupby": "age"}, "matches no cell"),
        ({"n_pcs": 13}, "only 12"),
        ({"n_pcs": 0}, "`n_pcs` is 0"),
    ],
)
def test_mistakes_are_named(cells, options, message):
    cells.uns["iroot"] = 500
    with pytest.raises(ValueError, match=message):
        timed(cells, **options)


def test_embeddings_keep_their_leading_columns(cells):
    pca = cells.obsm["X_pca"]
    cells.obsm["X_pca_harmony"], cells.obsm["X_umap"] = pca + 1, pca[:, :3]
    cells.obsm["X_diffmap"] = np.c_[np.ones(500), pca / pca.std(0)]
    assert_array_equal(cell_states(cells, "X_pca_harmony"), pca[:, :2] + 1)
    assert_array_equal(cell_states(cells, "X_diffmap"), cells.obsm["X_diffmap"][:, 1:3])
    assert timed(cells, use_rep="X_diffmap") < 0.08
    for source in ("X", "X_pca", "X_pca_harmony", "X_diffmap", "X_umap"):
        assert [cell_states(cells, source, count).shape[1] for count in (1, 3)] == [1, 3]


@pytest.mark.slow
@pytest.mark.parametrize("use_rep", ["X_pca", "X"])
def test_a_cell_with_no_values_changes_nothing(cells, use_rep):
    others = cells[1:].copy()
    (cells.X if use_rep == "X" else cells.obsm[use_rep])[0] = np.nan
    assert timed(cells, use_rep=use_rep) == pytest.approx(timed(others, use_rep=use_rep))
    assert_allclose(cells.obs.udyn_time, np.r_[np.nan, others.obs.udyn_time])
    assert np.isnan(cells.obsm["udyn_velocity"]).any(axis=1).sum() == 1 and not cells.obs.udyn_outlier.iloc[0]


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"use_rep": "X"}, {"genes": ["g0", "g3"]}, {"copy": True}])
@pytest.mark.parametrize("store", [np.asarray, sparse.csr_matrix, sparse.csc_matrix])
def test_a_backed_file(cells, tmp_path, options, store):
    cells.X = store(cells.X)
    cells.write_h5ad(tmp_path / "cells.h5ad")
    backed = anndata.read_h5ad(tmp_path / "cells.h5ad", backed="r")
    results = [udyn.tl.reconstruct(one, root=cells.obs.age.idxmin(), **OPTIONS, **options) for one in (backed, cells)]
    assert_allclose(*(one.obs.udyn_time for one in (results if options.get("copy") else (backed, cells))))


@pytest.mark.slow
def test_genes_that_are_only_in_raw(cells):
    cells.raw = cells
    filtered = cells[:, 5:].copy()
    assert timed(filtered, genes=["g0", "g7"]) == timed(cells, genes=["g0", "g7"])
    assert "`raw`" in filtered.uns["udyn"]["notes"]


def test_no_expression_at_all(cells):
    bare = anndata.AnnData(obs=cells.obs, obsm={"X_pca": cells.obsm["X_pca"]})
    assert timed(bare) < 0.08
    with pytest.raises(ValueError, match="has no `X`.*X_pca"):
        timed(bare, use_rep="X")


def test_a_data_frame_in_obsm_keeps_its_names(cells):
    cells.obsm["protein"] = pd.DataFrame(cells.obsm["X_pca"][:, :2], cells.obs_names, ["CD4", "CD8"])
    timed(cells, use_rep="protein", library=["1", "CD4", "CD8"])
    assert list(cells.uns["udyn"]["variables"]) == ["CD4", "CD8"]


@pytest.mark.parametrize("options", [{}, {"use_rep": "X"}, {"genes": [f"g{j}" for j in range(25)]}])
def test_the_fit_comes_back_from_disk_and_times_new_cells(cells, tmp_path, options):
    timed(cells, key_added="udyn", **options)
    cells.write_h5ad(tmp_path / "cells.h5ad")
    fit, new = udyn.tl.load(anndata.read_h5ad(tmp_path / "cells.h5ad")), make_cells(100, seed=2, until=1.5)
    assert_array_equal(fit.times, cells.obs.udyn_time)
    assert np.abs(fit.predict_times(new[:, ::-1]) - new.obs.age).mean() < 0.08  # their own PCA is another one
    assert len(fit.plot().axes) == 5
    plt.close("all")
    with pytest.raises(ValueError, match="holds no fit"):
        udyn.tl.load(new)


def fit_and_label(cells, new, forget=False):
    cells.write_h5ad("cells.h5ad"), new.write_h5ad("new.h5ad")
    x0 = ",".join(map(str, udyn.read("cells.h5ad").states.iloc[cells.obs.age.argmin()]))
    assert cli.main(["fit", "cells.h5ad", "--times", "0:4", "--x0", x0, "--library", "poly(1)", "--out", "fit"]) == 0
    if forget:
        with open("fit/model.json") as file:
            saved = json.load(file)
        with open("fit/model.json", "w") as file:
            json.dump(saved | {"representation": None}, file)
    return cli.main(["label", "fit/model.json", "new.h5ad", "--out", "new.csv"])


@pytest.mark.slow
@pytest.mark.parametrize("pca", [True, False])
def test_new_cells_are_labelled_in_the_saved_projection(tmp_path, monkeypatch, pca):
    monkeypatch.chdir(tmp_path)
    cells, new = make_cells(pca=pca), make_cells(100, seed=2, until=1.5, pca=False)
    for one in (cells, new):
        one.obs["cell"], one.obs["PC1"] = "T", 0.5
    assert fit_and_label(cells, new) == 0
    assert (pd.read_csv("new.csv").time - new.obs.age.to_numpy()).abs().mean() < 0.08


@pytest.mark.slow
@pytest.mark.parametrize("forget", [True, False])
def test_new_cells_are_refused_where_no_projection_was_saved(cells, tmp_path, monkeypatch, capsys, forget):
    monkeypatch.chdir(tmp_path)
    del cells.varm["PCs"]
    assert fit_and_label(cells, make_cells(100, seed=2, pca=False), forget) == 2
    assert "X_pca" in capsys.readouterr().err and not (tmp_path / "new.csv").exists()
