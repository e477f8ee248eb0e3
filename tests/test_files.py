import json
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import udyn

SAMPLE = Path(__file__).parent / "samples" / "fit-v1.json"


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


@pytest.mark.slow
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
