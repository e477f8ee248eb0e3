"CellRank itself takes what `to_cellrank` writes."

import anndata
import numpy as np
import pandas as pd
import pytest

import udyn
from udyn.bench.cells import simulated_cells

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore")]
NAMES = ["muscle", "nerve", "skin"]


@pytest.fixture(scope="module")
def cells(tmp_path_factory):
    drawn = simulated_cells(1, 600, paths=3)
    obs = pd.DataFrame({"kind": np.where(drawn.root, "stem", np.array([*NAMES, "undecided"])[drawn.fates])})
    marker = np.random.default_rng(0).normal(1.0 + (drawn.fates == 1), 0.1)
    genes = pd.DataFrame(np.log1p(drawn.counts[:, :20])).add_prefix("gene").assign(marker=marker)
    adata = anndata.AnnData(genes.rename(index=str), obs=obs.rename(index=str), obsm={"X_pca": drawn.components()})
    udyn.tl.reconstruct(adata, root="stem", ends=NAMES, groupby="kind")
    udyn.tl.to_cellrank(adata)
    adata.write_h5ad(path := tmp_path_factory.mktemp("cellrank") / "cells.h5ad")
    return anndata.read_h5ad(path)


def test_it_reads_the_fates_with_their_names_and_colours(cells):
    import cellrank

    fates = cellrank.Lineage.from_adata(cells)
    assert list(fates.names) == NAMES and list(fates.colors) == list(cells.uns["term_states_fwd_colors"])
    np.testing.assert_allclose(fates.X, cells.obsm["udyn_fates"])


def test_its_plots_draw_them(cells):
    import cellrank

    cellrank.pl.circular_projection(cells, keys="udyn_time")
    assert cells.obsm["X_fate_simplex_fwd"].shape == (600, 2)
    cellrank.pl.aggregate_fate_probabilities(cells, mode="bar", cluster_key="kind")
    options = {"time_key": "udyn_time", "return_models": True, "show_progress_bar": False}
    models = cellrank.pl.gene_trends(cells, cellrank.models.GAM(cells), ["marker"], **options)["marker"]
    assert models["nerve"].y_test[-1] > models["skin"].y_test[-1] + 0.5


def test_its_drivers_find_the_marker(cells):
    import cellrank
    import scanpy

    scanpy.pp.neighbors(cells, use_rep="X_pca", transformer="sklearn")
    kernel = cellrank.kernels.PseudotimeKernel(cells, "udyn_time")
    kernel.compute_transition_matrix(show_progress_bar=False).write_to_adata()
    cellrank.estimators.CFLARE(kernel).compute_eigendecomposition()
    estimator = cellrank.estimators.CFLARE.from_adata(cells, obsp_key="T_fwd")
    np.testing.assert_allclose(estimator.fate_probabilities.X, cells.obsm["udyn_fates"])
    assert estimator.compute_lineage_drivers().nerve_corr.idxmax() == "marker"
