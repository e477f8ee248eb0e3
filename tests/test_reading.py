import io
import os
import sys
import threading
import zipfile
from decimal import Decimal

import anndata
import h5py
import numpy as np
import openpyxl
import pandas as pd
import polars
import pyarrow
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import savemat

import udyn

FRAME = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 2)).round(3), columns=["µ mass", "v"])
U, V = FRAME.to_numpy().T
COUNTS = np.random.default_rng(1).poisson(60, 40)


@pytest.fixture
def read_text(tmp_path):
    def read(text, *columns, **options):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return udyn.read(tmp_path / "table.csv", *columns, **options)

    return read


@pytest.fixture
def read_book(tmp_path):
    def read(rows, merged=(), **options):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(list(row))
        for cells in merged:
            book.active.merge_cells(cells)
        book.save(tmp_path / "book.xlsx")
        return udyn.read(tmp_path / "book.xlsx", **options)

    return read


@pytest.mark.parametrize(
    "content",
    [
        FRAME.to_csv(index=False).encode("cp1252"),
        FRAME.assign(label="a 1 2").to_csv(sep="\t").encode(),
        FRAME.to_csv(index=False).replace("\n", "\n-,[m]\n", 1).encode(),
        FRAME.to_csv(index=False).replace("\n", "\nkg,m/s\n", 1).encode(),
        FRAME.assign(note="é").to_csv(index=False).encode().replace("é".encode(), b"\xe9\x00", 1),
        FRAME.assign(cell_id=np.arange(40) * 7 % 41, time=FRAME.v * 2).to_csv(index=False).encode(),
        ("sep=;\n" + FRAME.to_csv(sep=";", decimal=",", index=False)).encode(),
    ],
)
def test_ways_of_saving(tmp_path, content):
    (tmp_path / "table.csv").write_bytes(content)
    pd.testing.assert_frame_equal(udyn.read(tmp_path / "table.csv").states, FRAME)


@pytest.mark.parametrize("gap", ["", "inf", "#DIV/0!", "about 3", "n/a"])
def test_a_gap_in_the_first_row_is_not_taken_for_a_header(tmp_path, gap):
    (tmp_path / "table.csv").write_text(FRAME.to_csv(index=False).replace("\n", f"\n{gap},1.5\n", 1))
    table = udyn.read(tmp_path / "table.csv")
    assert list(table.states) == list(FRAME) and list(table.complete) == [False] + [True] * 40


def test_a_remark_in_a_lone_column_is_not_taken_for_its_header(read_text):
    assert_array_equal(read_text("x\nabout 3.5\n1.5\n2.5\n4.5").states.x, [np.nan, 1.5, 2.5, 4.5])


def test_npy_and_h5ad(tmp_path):
    np.save(tmp_path / "a.npy", FRAME.to_numpy())
    np.save(tmp_path / "objects.npy", np.array([{}]), allow_pickle=True)
    anndata.AnnData(FRAME.rename(index=str)).write_h5ad(tmp_path / "a.h5ad")
    for name in ("a.npy", "a.h5ad"):
        assert_array_equal(udyn.read(tmp_path / name).states, FRAME)
    with pytest.raises(ValueError, match="Cannot read"):
        udyn.read(tmp_path / "objects.npy")


def test_a_missing_extra_says_how_to_install_it(tmp_path, monkeypatch):
    FRAME.to_excel(tmp_path / "a.xlsx")
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ValueError, match="pip install openpyxl"):
        udyn.read(tmp_path / "a.xlsx")


@pytest.mark.parametrize("label", ["run 1", "a 1 2", "1 a", "a;1", "a, 1", "a|1", "10 mg", "2020-01-01 10:00"])
@pytest.mark.parametrize("dialect", [",.", ";,", "\t.", " .", " ,"])
@pytest.mark.parametrize("width", [1, 2])
@pytest.mark.parametrize("first", [True, False])
def test_a_label_never_changes_the_separator(read_text, label, dialect, width, first):
    frame = FRAME.iloc[:, :width].copy()
    frame.insert(0 if first else width, "note", label)
    text = frame.to_csv(sep=dialect[0], decimal=dialect[1], index=False)
    pd.testing.assert_frame_equal(read_text(text).states, FRAME.iloc[:, :width])


@pytest.mark.parametrize(
    "text, decimal, expected",
    [
        ("x\n6,4\n3,1", None, {"x": [6.4, 3.1]}),
        ("x\n6,4\n3,1", ",", {"x": [6.4, 3.1]}),
        ("mass (kg)\n6,4\n3,1", None, {"mass (kg)": [6.4, 3.1]}),
        ("6,4\n3,1", ",", {"x1": [6.4, 3.1]}),
        ("6,4\n3,05", None, {"x1": [6.4, 3.05]}),
        ("x\n1,234\n5,678", ".", {"x": [1234, 5678]}),
        ("x\n1 234\n5 678", None, {"x": [1234, 5678]}),
        ("a,b\n63,28\n41,05", None, {"a": [63, 41], "b": [28, 5]}),
        ("# a,b\n63,28\n41,05", None, {"a": [63, 41], "b": [28, 5]}),
        ("#,x,y\n0.5,2\n0.7,3", None, {"x": [0.5, 0.7], "y": [2, 3]}),
        ("Trial\n#;x;y\n0,5;2\n0,7;3", None, {"x": [0.5, 0.7], "y": [2, 3]}),
        ("x,y\n12.5%,1\n7%,2", None, {"x": [0.125, 0.07], "y": [1, 2]}),
        ("x;y\n12,5 %;1\n-0,1 %;2", None, {"x": [0.125, -0.001], "y": [1, 2]}),
    ],
)
def test_short_lines(read_text, text, decimal, expected):
    assert read_text(text, decimal=decimal).states.to_dict("list") == expected


@pytest.mark.parametrize("quoting", [0, 2])
def test_row_numbers_headed_by_a_hash(read_text, read_book, quoting):
    pd.testing.assert_frame_equal(read_text(FRAME.rename_axis("#").to_csv(quoting=quoting)).states, FRAME)
    pd.testing.assert_frame_equal(read_book([["#", *FRAME], *zip(range(40), U, V)]).states, FRAME)


@pytest.mark.parametrize(
    "name, values, is_state, is_open",
    [
        ("NO", U, True, False),
        ("refractive index", 1.33 + U / 100, True, False),
        ("NO", COUNTS, True, True),
        ("cell number", COUNTS, True, True),
        ("cases", COUNTS.cumsum(), True, True),
        ("cell number", np.arange(40), False, False),
        ("cell number", np.arange(40) // 5, False, False),
        ("No.", COUNTS.cumsum(), False, False),
        ("run", COUNTS, False, False),
        ("k", np.arange(40) * 10, False, False),
        ("frame", np.arange(40) / 25, False, False),
        ("Time (s)", U, False, False),
    ],
)
def test_a_column_is_judged_by_its_name_and_its_values(read_text, name, values, is_state, is_open):
    text = FRAME.assign(**{name: values}).to_csv(index=False)
    table = read_text(text)
    assert (name in table.states, "name the `columns`" in str(table.notes)) == (is_state, is_open)
    assert_allclose(read_text(text, [name]).states[name], values)


@pytest.mark.parametrize(
    "header, merged, names",
    [
        ([("Time", "Position"), (None, "x", "y")], ["A1:A2", "B1:C1"], ["x", "y"]),
        ([("Time", "x", "y"), (None, "(m)", "(m)")], ["A1:A2"], ["x", "y"]),
        ([("Time", "left", "right"), (None, "x", "x")], ["A1:A2"], ["left x", "right x"]),
        ([("Trial 3",), ("Time", "x", "y")], ["A1:C1"], ["x", "y"]),
        ([("Time", "x")], ["B1:C1"], ["x (1)", "x (2)"]),
    ],
)
def test_a_merged_header(read_book, header, merged, names):
    states = read_book([*header, *zip(U * V, U, V)], merged).states
    pd.testing.assert_frame_equal(states, FRAME.set_axis(names, axis=1))


@pytest.mark.parametrize("runs", ["AB", (1, 2)])
def test_a_merged_column_of_runs(read_book, runs):
    labels = [runs[0], *[None] * 19, runs[1], *[None] * 19]
    table = read_book([("run", *FRAME), *zip(labels, U, V)], ["A2:A21", "A22:A41"], trajectory="run")
    assert list(table.groups) == [str(run) for run in runs for _ in range(20)] and table.complete.all()


def test_formulas_with_no_stored_value(read_book):
    rows = [("u", "twice"), *((u, f"=2*A{k}") for k, u in enumerate(U, 2))]
    for book in (rows, [row[1:] for row in rows]):
        with pytest.raises(ValueError, match="recalculate and save"):
            read_book(book)
    assert_array_equal(read_book(rows, columns="u").states.u, U)
    assert read_book([("id", "u"), *zip("ab" * 20, U), ("Total", "=SUM(B2:B41)")]).complete.sum() == 40


def test_parquet_decimals(tmp_path):
    FRAME.map(lambda value: Decimal(str(value))).to_parquet(tmp_path / "a.parquet")
    pd.testing.assert_frame_equal(udyn.read(tmp_path / "a.parquet").states, FRAME)


def save_new_matlab(path, arrays):
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, array in arrays.items():
            file[name] = np.atleast_2d(array.T)
            file[name].attrs["MATLAB_class"] = np.bytes_("double")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def save_zip(path, arrays):
    with zipfile.ZipFile(path, "w") as archive:
        for name, array in arrays.items():
            archive.writestr(name, pd.DataFrame(array).add_prefix("x").to_csv())


def save_npz(path, arrays):
    with open(path, "wb") as file:
        np.savez_compressed(file, **arrays)


@pytest.mark.parametrize("save", [save_npz, savemat, save_new_matlab, save_zip])
def test_a_file_of_several_things(tmp_path, save):
    path, points = tmp_path / "data.mat", FRAME.to_numpy()
    save(path, {"points": points, "x0": points[0]})
    assert_array_equal(udyn.read(path).states, points)
    save(path, {"before": points, "after": -points})
    with pytest.raises(ValueError, match=r"several tables: .*before.*`sheet`"):
        udyn.read(path)
    assert_array_equal(udyn.read(path, sheet="after").states, -points)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
@pytest.mark.parametrize("kind", ["csv", "csv.gz", "csv.bz2", "csv.xz", "parquet", "xlsx"])
def test_a_pipe_loses_nothing(tmp_path, monkeypatch, kind):
    frame, path = pd.concat([FRAME] * 20, ignore_index=True), tmp_path / f"a.{kind}"
    {"parquet": frame.to_parquet, "xlsx": frame.to_excel}.get(kind, frame.to_csv)(path)
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[path.read_bytes()], daemon=True).start()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    for source in (tmp_path / "pipe", "-"):
        pd.testing.assert_frame_equal(udyn.read(source).states, frame)


def with_decimals(columns):
    return pd.DataFrame(columns).map(lambda value: Decimal(repr(value)))


@pytest.mark.parametrize(
    "make", [polars.DataFrame, polars.LazyFrame, pyarrow.table, pyarrow.RecordBatch.from_pydict, with_decimals]
)
def test_other_tables_work_as_data_frames(spiral, make):
    frame, options = pd.DataFrame(spiral.points[:400], columns=["u", "v"]), {"times": (0, 10), "library": "poly(1)"}
    columns, expected = frame.to_dict("list"), udyn.reconstruct(frame, x0=[2, 0], **options)
    fit = udyn.reconstruct([make(columns)], x0=make({"v": [0.0], "u": [2.0]}), **options)
    assert fit.rhs == expected.rhs
    assert_array_equal(fit.predict_times(make(dict(reversed(columns.items())))), expected.times)
    with pytest.raises(ValueError, match="not numbers: well"):
        udyn.reconstruct(polars.DataFrame(columns | {"well": ["A"] * 400}), **options)
