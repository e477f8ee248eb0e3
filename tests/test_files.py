import json
import sys
from pathlib import Path

import anndata
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import udyn

SAMPLE = Path(__file__).parent / "samples" / "fit-v1.json"
FRAME = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 2)).round(3), columns=["µ mass", "v"])


def test_a_version_1_file_opens_whole():
    fit, expected = udyn.load(SAMPLE), pd.read_csv(SAMPLE.with_suffix(".csv"))
    assert str(fit).splitlines()[:2] == json.loads(SAMPLE.read_text())["equations"]
    assert_allclose(np.c_[fit.times, fit.time_intervals()], expected[["time", "time_low", "time_high"]], atol=1e-6)
    assert fit.groups == ("A", "B") and fit.verdict.ok and fit.alternatives.chosen.any()


@pytest.mark.parametrize(
    "key, value",
    [
        ("noise", [0, 1]),
        ("coefficients", [[1]]),
        ("curves", []),
        ("slips", [[1]]),
        ("terms", ["__import__('os')"]),
        ("levels", [0]),
        ("points", None),
        ("layout", [9999]),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, key, value):
    saved = json.loads(SAMPLE.read_text())
    next(part for part in (saved, saved["model"], saved["basis"], saved["clouds"][0]) if key in part)[key] = value
    (tmp_path / "fit.json").write_text(json.dumps(saved))
    with pytest.raises(ValueError, match="is damaged"):
        udyn.load(tmp_path / "fit.json")


def test_a_fit_by_the_papers_method_is_saved_whole(tmp_path, spiral):
    brief = udyn.SWD(matching_warmup=30, matching_steps=40, identification_steps=2, polish=1)
    fit = udyn.reconstruct(spiral.points[:600], times=(0, 10), x0=[2, 0], library="poly(1)", method=brief)
    fit.save(tmp_path / "fit.json")
    again = udyn.load(tmp_path / "fit.json")
    assert_array_equal(again.times, fit.times)
    assert len(again.plot("history").axes[0].lines) == 5 and "segments" in again.plot("segments").axes[0].get_title()
    plt.close("all")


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


def test_a_reduced_fit_and_a_free_curve_are_saved_whole(tmp_path, spiral):
    wide = pd.DataFrame(spiral.points[:800] @ np.random.default_rng(0).normal(size=(2, 30))).add_prefix("gene")
    fit = udyn.reconstruct(wide, times=(0, 10), library="poly(0)", method=udyn.Likelihood(starts=1))
    fit.save(tmp_path / "fit.json")
    again = udyn.load(tmp_path / "fit.json")
    assert again.model.free and str(again) == str(fit)
    assert_array_equal(again.simulate([1]), fit.simulate([1]))
    assert_array_equal(again.predict_times(wide.iloc[:, ::-1]), fit.predict_times(wide))
    with pytest.raises(ValueError, match="other column names"):
        again.predict_times(wide.add_suffix("b"))
