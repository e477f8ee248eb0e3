"""Inputs that could be misread without a word: labels, scanpy's conventions, files, and the user's process."""

import bz2
import tarfile
import threading

import h5py
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import io, sparse
from test_cells import OPTIONS, make_cells

import udyn
from udyn import cli
from udyn.fitting.expectation import in_parallel
from udyn.ground.observations import observe
from udyn.io.annotated import represent
from udyn.io.reading import with_labels

RNG = np.random.default_rng(0)
T = RNG.uniform(0, 4, 120)
TABLE = pd.DataFrame({"a": np.exp(-0.2 * T) * np.cos(T), "b": np.exp(-0.2 * T) * np.sin(T)})
TABLE += RNG.normal(0, 0.01, TABLE.shape)
TEXT = TABLE.to_csv(index=False)


@pytest.mark.slow
def test_stamps_and_labels_follow_the_index_of_a_shuffled_frame():
    shuffled, batch = TABLE.sample(frac=1, random_state=0), pd.Series(np.where(np.arange(120) < 50, "x", "y"))
    fit = udyn.reconstruct(shuffled, stamps=pd.Series(T), stamp_error=0, batches=batch, library="poly(1)")
    assert_allclose(fit.times, T[shuffled.index], atol=1e-6)
    plain = udyn.reconstruct(TABLE, stamps=T, stamp_error=0, batches=batch.to_numpy(), library="poly(1)")
    assert_allclose(fit.model.coefficients, plain.model.coefficients, atol=1e-6)


@pytest.mark.parametrize("reader", [pq.read_table, pl.read_parquet, lambda path: pl.read_parquet(path).to_pandas()])
def test_a_stored_index_is_no_variable(tmp_path, reader):
    TABLE.sample(frac=1, random_state=0).to_parquet(path := tmp_path / "t.parquet")
    assert observe(reader(path), times=(0, 4)).names == ("a", "b")
    pl.read_parquet(path).write_parquet(path)
    assert list(udyn.read(path).states) == ["a", "b"]


def test_a_named_index_is_no_variable_either(tmp_path):
    TABLE.set_axis(pd.Index(T, name="order")).to_parquet(tmp_path / "t.parquet")
    assert observe(pq.read_table(tmp_path / "t.parquet"), times=(0, 4)).names == ("a", "b")


@pytest.mark.parametrize("way", ["mask", "var", "uns"])
def test_the_root_is_the_cell_that_was_meant(way):
    cells = make_cells(200)
    first = cells.obs.age.idxmin()
    root = (cells.obs.age == cells.obs.age.min())[::-1] if way == "mask" else None
    if way != "mask":
        getattr(cells, way)["xroot"] = np.array(cells[first].X[0])
    udyn.tl.reconstruct(cells, root=root, **OPTIONS)
    assert cells.uns["udyn"]["params"]["root"] == first


def scaled(cells):
    cells = cells.copy()
    cells.X = (cells.X - cells.X.mean(0)) / cells.X.std(0, ddof=1)
    return cells


@pytest.mark.parametrize("pca", [True, False])
def test_scaled_cells_are_timed_by_their_embedding_or_refused(pca):
    cells = make_cells(200, pca=pca)
    udyn.tl.reconstruct(cells, root=cells.obs.age.idxmin(), **OPTIONS)
    fit = udyn.tl.load(cells)
    if pca:
        assert_allclose(fit.predict_times(scaled(cells)), fit.times, atol=0.01)
    with pytest.raises(ValueError, match="not scaled"):
        fit.predict_times(scaled(make_cells(100, seed=2, pca=False)))


def test_a_trend_does_not_depend_on_the_other_genes_and_a_layer_is_not_ignored():
    cells = make_cells(200)
    cells.raw = cells.copy()
    cells = scaled(cells)[:, :20].copy()
    cells.layers["other"] = cells.X
    with pytest.warns(UserWarning, match="`layer` was not used"):
        udyn.tl.reconstruct(cells, root=cells.obs.age.idxmin(), use_rep="X_pca", layer="other", **OPTIONS)
    alone, beside = (udyn.tl.trends(cells, genes).query("gene == 'g0'")["mean"] for genes in ("g0", ["g0", "g25"]))
    assert_array_equal(alone, beside)
    assert not np.allclose(alone, udyn.tl.trends(cells, "g0", use_raw=False)["mean"], atol=0.05)


def test_components_come_from_the_highly_variable_genes():
    cells = make_cells(200, pca=False)
    cells.var["highly_variable"] = np.arange(30) % 2 == 0
    assert represent(cells, None, None, None, None).columns == tuple(cells.var_names[::2])


@pytest.mark.parametrize("kind", ["cell", "struct"])
def test_runs_in_a_matlab_array_are_offered(tmp_path, kind):
    parts = [TABLE.to_numpy()[:60], TABLE.to_numpy()[60:]]
    runs = np.empty(2, dtype=object if kind == "cell" else [("x", object)])
    runs[0], runs[1] = parts if kind == "cell" else [(part,) for part in parts]
    io.savemat(path := tmp_path / "runs.mat", {"runs": runs, "p": np.linspace(1, 2, 7)})
    with pytest.raises(ValueError, match=r"several tables.*runs\{2\}"):
        udyn.read(path)
    table = udyn.read(path, sheet="runs{2}" + ".x" * (kind == "struct"))
    assert_array_equal(table.states, parts[1])
    assert "Not read: runs{1}" in table.notes[0]


def write_tar(path):
    (path.parent / "t.csv").write_text(TEXT)
    with tarfile.open(path, "w:gz") as tape:
        tape.add(path.parent / "t.csv", "data/t.csv")


def write_hdf5(path):
    with h5py.File(path, "w") as file:
        file["run/states"] = TABLE.to_numpy()


WRITERS = {
    "t.npz": lambda path: sparse.save_npz(path, sparse.csr_matrix(TABLE.to_numpy())),
    "t.mat": lambda path: io.savemat(path, {"x": sparse.csc_matrix(TABLE.to_numpy()), "p": [1.5, 2.5]}),
    "t.tar.gz": write_tar,
    "t.csv.bz2": lambda path: path.write_bytes(bz2.compress(TEXT.encode(), 1)),
    "t.h5": write_hdf5,
    "t.md": lambda path: path.write_text(f"```csv\n{TEXT}```\n"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_gives_the_table_that_it_holds(tmp_path, name):
    WRITERS[name](tmp_path / name)
    states = udyn.read(tmp_path / name).states
    assert_allclose(states, TABLE)
    assert list(states) in (["a", "b"], ["x1", "x2"])


@pytest.mark.parametrize("headings", [[400, 450, 500], [412.5, 443, 490, 510, 555, 670]])
def test_a_workbook_with_wavelengths_hidden_rows_and_a_decimal_comma(tmp_path, headings):
    values, book = RNG.uniform(size=(30, len(headings))), openpyxl.Workbook()
    for row in [headings, *values.tolist()]:
        book.active.append(row)
    book.active.row_dimensions[5].hidden = book.active.column_dimensions["B"].hidden = True
    book.save(tmp_path / "t.xlsx")
    table = udyn.read(tmp_path / "t.xlsx", decimal=",")
    assert_allclose(table.states, values)
    assert all(words in " ".join(table.notes) for words in ("Hidden rows", "Hidden columns", "headings"))


def test_labels_stay_the_same_text_in_and_out(tmp_path):
    labels = ["007", "7", "NA", "1e3", "1000", "=A1"]
    TABLE.assign(batch=np.resize(labels, 120)).to_csv(tmp_path / "t.csv", index=False)
    words = ["--times", "0:4", "--x0", "1,0", "--library", "poly(1)", "--batches", "batch"]
    cli.main(["fit", str(tmp_path / "t.csv"), *words, "--out", str(tmp_path / "out")])
    assert sorted(udyn.load(tmp_path / "out/model.json").data.label_names[1]) == sorted(labels)
    written = list(pd.read_csv(tmp_path / "out/times.csv", dtype=str, keep_default_na=False).batch[:6])
    assert written == [*labels[:5], "'=A1"]  # the quote keeps a spreadsheet from running it, and is not read back
    assert list(with_labels(udyn.read(tmp_path / "out/times.csv"), batches="batch").labels["batches"][:6]) == labels


def test_one_thread_is_one_thread(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    names = in_parallel(lambda part: threading.Event().wait(0.005) or threading.get_ident(), range(8))
    assert set(names) == {threading.get_ident()}


def test_a_huge_degree_is_called_too_large():
    with pytest.raises(ValueError, match="the limit is"):
        udyn.Library("poly(1000000000)").bind(["a", "b"])


@pytest.mark.slow
def test_the_papers_method_works_in_inference_mode():
    import torch

    brief = udyn.SWD(matching_warmup=10, matching_steps=20, identification_steps=2, polish=1)
    with torch.inference_mode():
        fit = udyn.reconstruct(TABLE, times=(0, 4), x0=[1, 0], library="poly(1)", method=brief)
    assert np.isfinite(fit.times).all()
