import anndata
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import udyn
from udyn import cli
from udyn.metrics import e_para
from udyn.systems import System

SPAN = 8.0
SPIRAL = System(("-0.2*x1 + x2", "-x1 - 0.2*x2"), (2, 0), SPAN, "poly(2)")


def draw(n=1000, noise=0.03, law=lambda share: share, system=SPIRAL, seed=0):
    rng = np.random.default_rng(seed)
    t = system.span * law(rng.uniform(size=n))
    return t, system.path(t) + rng.normal(0, noise, (n, len(system.x0))), rng


def fitted(points, **told):
    return udyn.reconstruct(points, **{"library": SPIRAL.library} | told)


def kinds(fit):
    return [finding.kind for finding in fit.verdict.findings]


def coverage(fit, t):
    low, high = fit.time_intervals().T
    return np.mean((low - 1e-6 <= t) & (t <= high + 1e-6))


FORMS = {
    "exact": lambda t, rng: {"stamps": t, "stamp_error": 0},
    "anchors": lambda t, rng: {"stamps": np.where(np.arange(len(t)) < 20, t, np.nan), "stamp_error": 0},
    "given error": lambda t, rng: {"stamps": t + rng.normal(0, 0.5, len(t)), "stamp_error": 0.5},
    "fitted error": lambda t, rng: {"stamps": t + rng.normal(0, 0.5, len(t))},
    "windows": lambda t, rng: {"stamps": 2 * (t[:, None] // 2 + [0, 1])},
    "open windows": lambda t, rng: {"stamps": np.where(t[:, None] < 3, [np.nan, 3], [3, np.nan])},
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_equations_and_the_direction(form):
    t, points, rng = draw()
    fit = fitted(points[:, ::-1], times=(0, SPAN), **FORMS[form](t, rng))
    mirrored = System(("-x2 - 0.2*x1", "-0.2*x2 + x1"), (0, 2), SPAN)
    assert fit.verdict.ok and not kinds(fit) and e_para(fit.rhs, mirrored) < 0.03 and coverage(fit, t) > 0.9
    assert_allclose(fit.stamp_error, 0.5 * ("error" in form), rtol=0.1)


def test_stamps_count_the_laps_of_a_closed_loop():
    t, points, rng = draw(system=System(("x2", "-x1"), (1, 0), 6 * np.pi))
    fit = fitted(points, times=(0, 6 * np.pi), stamps=t + rng.normal(0, 0.7, len(t)))
    assert fit.verdict.ok and np.abs(fit.times - t).mean() < 0.06


def test_exact_times_of_several_short_trajectories():
    starts, t = [(2, 0), (0, -1), (-1, 1.5)], np.linspace(0, 2, 40)
    rng = np.random.default_rng(0)
    runs = [System(SPIRAL.equations, x0, 2).path(t) + rng.normal(0, 0.02, (40, 2)) for x0 in starts]
    fit = fitted([pd.DataFrame(run, columns=["x1", "x2"]).assign(t=t) for run in runs], stamps="t", stamp_error=0)
    assert fit.verdict.ok and e_para(fit.rhs, SPIRAL) < 0.03
    assert_allclose(fit.times, np.tile(t, 3), atol=1e-9)


def test_swapped_stamps_are_named_and_bend_nothing():
    t, points, _ = draw()
    stamps = np.r_[t[:30][::-1], t[30:]]
    fit = fitted(points, stamps=stamps, stamp_error=0)
    assert fit.wrong_stamps[np.abs(stamps - t) > SPAN / 10].all() and not fit.wrong_stamps[30:].any()
    assert fit.verdict.ok and kinds(fit) == ["wrong_stamps"] and e_para(fit.rhs, SPIRAL) < 0.01
    assert np.abs(fit.times - t)[fit.wrong_stamps].mean() < 0.1


def test_stamps_that_are_rougher_than_stated():
    t, points, rng = draw()
    fit = fitted(points, times=(0, SPAN), stamps=t + rng.normal(0, 0.4, len(t)), stamp_error=0.02)
    assert "stamp_error" in kinds(fit) and abs(fit.stamp_error - 0.4) < 0.05 and coverage(fit, t) > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("times", [(0, SPAN), udyn.laws.unknown(0, SPAN)], ids=["wrong", "unknown"])
def test_a_law_is_fitted_and_survives_saving(times, tmp_path):
    t, points, _ = draw(2000, 0.01, lambda share: 0.85 * share + 0.15 * (share > 0.3))
    fit = fitted(points, times=times, x0=SPIRAL.x0)
    assert fit.verdict.ok and kinds(fit) == (["time_law"] if isinstance(times, tuple) else [])
    assert np.abs(fit.time_law().quantiles(2000) - np.sort(t)).mean() < 0.05 and coverage(fit, t) > 0.88
    fit.save(tmp_path / "fit.json")
    assert_array_equal(udyn.load(tmp_path / "fit.json").time_intervals(), fit.time_intervals())
    assert len(fit.plot("law").axes[0].patches) == 2 and fit.pick(4).model.laws
    plt.close("all")


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize(
    "system", [System(("x1 - x1^2",), (0.05,), 6), System(("-x1*x2", "x1*x2 - 0.4*x2"), (0.9, 0.1), 12)]
)
def test_a_plain_path_cannot_tell_its_own_clock(system, seed):
    _, points, _ = draw(3000, 0.003, lambda share: share**1.4, system, seed)
    fit = fitted(points, times=udyn.laws.unknown(0, system.span), x0=system.x0)
    assert "unknown_clock" in kinds(fit) and not fit.verdict.times_ok


def test_terms_that_only_mimic_a_wrong_law_are_shed():
    helix = System((*SPIRAL.equations, "-0.3*x3"), (2, 0, 1), SPAN)
    t, points, _ = draw(3000, 0.005, lambda share: np.sqrt(1 + 8 * share) / 2 - 0.5, helix)
    fit = fitted(points, times=(0, SPAN), x0=helix.x0)
    assert "time_law" in kinds(fit) and len(fit.coefficients) == 5 and np.abs(fit.times - t).mean() < 0.05


@pytest.fixture(scope="module")
def ponds():
    t, points, rng = draw(600)
    hours = (24 * (t + rng.normal(0, 0.3, len(t)))).round()
    dates = pd.Timestamp("2024-03-01") + pd.to_timedelta(hours - hours.min(), "h")
    table = pd.DataFrame(points, columns=["x1", "x2"]).assign(taken=dates)
    return table, fitted(table, stamps="taken")


def test_dates_become_days_and_never_a_state(ponds, tmp_path):
    table, fit = ponds
    assert list(map(str, fit.variables)) == ["x1", "x2"] and "days since 2024-03-01" in str(fit)
    fit.save(tmp_path / "fit.json")
    again = udyn.load(tmp_path / "fit.json")
    assert_array_equal(again.times, fit.times)
    assert_allclose(again.predict_times(table[50:60], stamps="taken"), fit.times[50:60])
    assert fit.plot("stamps").axes[0].get_xlabel() == "stamp"
    plt.close("all")


def test_the_command_line_fits_and_labels_with_stamps(ponds, tmp_path, capsys):
    table, fit = ponds
    table.to_csv(path := tmp_path / "ponds.csv", index=False)
    assert cli.main(["fit", str(path), "--stamps", "taken", "--library", "poly(2)", "--out", str(tmp_path)]) == 0
    assert "days since" in capsys.readouterr().out
    assert cli.main(["label", str(tmp_path / "model.json"), str(path), "--out", str(tmp_path / "new.csv")]) == 0
    for name in ("times.csv", "new.csv"):
        written = pd.read_csv(tmp_path / name)
        assert_allclose(written.time, fit.times, atol=1e-3)
        assert not written.wrong_stamp.any()


def test_cells_take_a_categorical_column(tmp_path):
    t, points, _ = draw()
    stage = pd.Categorical([f"E{7 + day:g}" for day in 2 * np.round(t / 2)])
    cells = anndata.AnnData(points, obs=pd.DataFrame({"stage": stage}).rename(index=str))
    udyn.tl.reconstruct(cells, stamps="stage", library="poly(2)")
    cells.write_h5ad(tmp_path / "cells.h5ad")
    again = anndata.read_h5ad(tmp_path / "cells.h5ad")
    assert np.abs(again.obs.udyn_time - 7 - t).mean() < 0.15 and not again.obs.udyn_wrong_stamp.any()
    assert_allclose(udyn.tl.load(again).predict_times(again[:20], stamps="stage"), again.obs.udyn_time[:20])


def with_one(values, row, value):
    values = np.array(values, dtype=object)
    values[row] = value
    return values.tolist()


T, POINTS, _ = draw(40)
BAD = {
    "row 7.*ends at 1, before": {"stamps": with_one(np.c_[T, T + 1], 7, [2, 1])},
    "row 3.*outside the span": {"stamps": with_one(T, 3, 20), "stamp_error": 0, "times": (0, SPAN)},
    "length 39 for 40 rows": {"stamps": T[:-1]},
    "'swd', cannot use `stamps`": {"stamps": T, "method": "swd"},
    "'swd', cannot use an unknown": {"times": udyn.laws.unknown(0, 1), "method": "swd"},
    "row 5.*same clock": {"stamps": with_one([f"E{k % 4}" for k in range(40)], 5, "day 3")},
    "reads two ways": {"stamps": [f"0{1 + k % 3}/04/2021" for k in range(40)]},
    "`stamp_error` is -1": {"stamps": T, "stamp_error": -1},
    "`times` is missing": {},
}


@pytest.mark.parametrize("message", BAD)
def test_bad_stamps_are_refused_by_row(message):
    with pytest.raises(ValueError, match=message):
        fitted(POINTS, **BAD[message])
