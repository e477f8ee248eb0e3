import anndata
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import udyn
import udyn.cli
from udyn.metrics import e_para
from udyn.systems import SYSTEMS, System, snapshot

TEXT, TRUTH = "S' = -V*S/(K + S)\ndP/dt = V*S/(K + S) - d*P", {"K": 3, "V": 2, "d": 0.3}
ENZYME = System(("-2*x1/(3 + x1)", "2*x1/(3 + x1) - 0.3*x2"), (10, 0), 8)
SEIR = "S' = -beta*S*I; E' = beta*S*I - lambda*E; I' = lambda*E - gamma*I"
RATES = {"beta": 0.9, "gamma": 0.2, "lambda": 0.4}
OUTBREAK = System(("-0.9*x1*x3", "0.9*x1*x3 - 0.4*x2", "0.4*x2 - 0.2*x3"), (0.97, 0.02, 0.01), 40)


def tubes(n=1000, **options):
    seen = snapshot(options.pop("system", ENZYME), n, noise=0.01, **options)
    return pd.DataFrame(seen.points, columns=["S", "P"]), seen.times


def fitted(points, text=TEXT, **told):
    return udyn.reconstruct(points, **{"times": (0, 8), "x0": [10, 0], "library": udyn.Equations(text)} | told)


def check(fit, truth=TRUTH, widest=0.25):
    found, values = fit.parameters.loc[list(truth)], np.array(list(truth.values()))
    assert fit.verdict.ok, fit
    assert (abs(found.value - values) < 4 * found.stderr).all() and (found.stderr < widest * values).all(), found


def holed(points, share=0.2):
    return np.where(np.random.default_rng(5).uniform(size=points.shape) < share, np.nan, points)


def covered(fit, times):
    low, high = fit.time_intervals().T
    return np.mean(((low <= times) & (times <= high))[np.isfinite(low)])


@pytest.mark.slow
@pytest.mark.parametrize("x0", [[10, 0], {"P": 0, "S": 10}, None])
def test_constants_are_found_with_no_guess(x0):
    fit = fitted(tubes()[0], x0=x0)
    check(fit)
    assert fit.rhs[0].free_symbols == {sp.Symbol("S")}


@pytest.mark.slow
def test_columns_go_by_name_and_an_array_by_position():
    points = tubes()[0]
    check(fitted(points[["P", "S"]], x0=[0, 10]))
    check(fitted(points.to_numpy()))
    check(fitted(points.rename(columns={"S": "sugar (mM)"}), TEXT.replace("S", "`sugar (mM)`")))


def test_equations_with_no_constant_only_time_the_points():
    points, times = tubes()
    fit = fitted(points, "S' = -2*S/(3 + S); P' = 2*S/(3 + S) - 0.3*P")
    assert fit.verdict.ok and fit.parameters.empty and covered(fit, times) > 0.9


def test_a_wrong_model_is_doubted():
    assert not fitted(tubes()[0], "S' = -a*S; P' = b*S").verdict.equations_ok


def test_forcing_is_on_the_clock_of_the_time_law():
    t = np.random.default_rng(0).uniform(5, 15, 1500)
    path = solve_ivp(
        lambda t, x: [x[1], -x[0] - 0.3 * x[1] + np.cos(1.3 * t)], (5, 15), [0, 0], rtol=1e-9, dense_output=True
    )
    points = path.sol(t).T + 0.02 * np.random.default_rng(1).normal(size=(1500, 2))
    model = udyn.Equations("x' = v; v' = -k*x - c*v + cos(w*t)", guess={"k": 1.5, "c": 0.2, "w": 1.2})
    fit = udyn.reconstruct(points, times=(5, 15), x0=[0, 0], library=model)
    check(fit, {"k": 1, "c": 0.3, "w": 1.3})
    assert_allclose(fit.simulate([15]), path.sol([15]).T, atol=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("x0", [{"S": 0.97, "I": 0.01}, {"S": 0.97, "I": 0.01, "E": 0.02}])
def test_a_hidden_variable_survives_saving_and_plotting(x0, tmp_path):
    seen = snapshot(OUTBREAK, 1500, noise=0.01)
    points = pd.DataFrame(seen.points[:, [0, 2]], columns=["S", "I"])
    model = udyn.Equations(SEIR, guess={"beta": 0.5, "gamma": 0.3, "lambda": 0.7}, bounds={"beta": (0, None)})
    fit = udyn.reconstruct(points, times=(0, 40), x0=x0, library=model)
    check(fit, RATES)
    assert_allclose(fit.trajectory([0, 8]), OUTBREAK.path([0, 8])[:, [0, 2, 1]], atol=0.02)
    fit.save(tmp_path / "fit.json")
    again = udyn.load(tmp_path / "fit.json")
    assert again.rhs == fit.rhs and list(map(str, again.variables)) == ["S", "I", "E"]
    assert_allclose(again.predict_times(points[:9]), fit.times[:9])
    assert np.isfinite(again.predict_times(again.sample([3, 9]))).all()
    assert all(again.plot(kind) for kind in ("report", "field", "coefficients"))


@pytest.mark.slow
def test_one_seen_column_of_three():
    seen = snapshot(OUTBREAK, 1500, noise=0.005)
    model = udyn.Equations(SEIR.replace("lambda", "0.4"), guess={"beta": 0.6, "gamma": 0.3})
    x0 = {"S": 0.97, "I": 0.01, "E": 0.02}
    fit = udyn.reconstruct(pd.DataFrame({"I": seen.points[:, 2]}), times=(0, 40), x0=x0, library=model)
    assert_allclose(fit.parameters.value, [0.9, 0.2], rtol=0.1)
    assert covered(fit, seen.times) > 0.9


def test_with_stamps_and_gaps():
    points, times = tubes()
    fit = fitted(holed(points), stamps=times + np.random.default_rng(0).normal(size=1000), x0=None)
    check(fit)
    assert covered(fit, times) > 0.9 and abs(fit.stamp_error - 1) < 0.15


def test_with_an_unknown_law():
    points, times = tubes(2000, times=([3, 1], [0, 4, 8]))
    fit = fitted(points, times=udyn.laws.unknown(0, 8))
    check(fit)
    assert abs(fit.time_law().cdf(4) - 0.75) < 0.05


def test_with_growing_noise_and_gaps():
    rng = np.random.default_rng(0)
    times = rng.uniform(0, 8, 2000)
    fit = fitted(
        holed(ENZYME.path(times) * (1 + 0.05 * rng.normal(size=(2000, 2))) + 0.01 * rng.normal(size=(2000, 2)))
    )
    check(fit)
    assert_allclose(fit.scatter.proportional, 0.05, rtol=0.15)


@pytest.mark.parametrize("told", [{"x0": [[10, 0], [5, 6]]}, {"x0": None, "paths": 2}])
def test_with_several_paths(told):
    other = tubes(600, system=System(ENZYME.equations, (5, 6), 8), seed=1)[0]
    fit = fitted(pd.concat([tubes(600)[0], other]).sample(frac=1, random_state=0), **told)
    check(fit)
    assert_allclose(fit.fates.mean(0), 0.5, atol=0.03)


@pytest.mark.parametrize("ratio", [1e4, 1e7])
def test_a_stiff_system_is_solved(ratio):
    system = System(("-x1", f"{ratio}*(x1^2 - x2)"), (2, 4), 3)
    model = udyn.Equations(f"x1' = -k*x1; x2' = {ratio}*(a*x1^2 - x2)", guess={"k": 1.5, "a": 0.7})
    fit = udyn.reconstruct(snapshot(system, 500, noise=0.01).points, times=(0, 3), x0=[2, 4], library=model)
    assert fit.verdict.ok and np.allclose(fit.parameters.value, 1, rtol=0.1)


def test_a_guess_that_leaves_the_domain_costs_only_a_trial():
    system, text = System(("-0.5*sqrt(x1 - 1)", "x1 - x2"), (5, 0), 6), "x1' = -k*sqrt(x1 - c); x2' = x1 - x2"
    model = udyn.Equations(text, guess={"k": 1, "c": 6})
    fit = udyn.reconstruct(snapshot(system, 1000, noise=0.01).points, times=(0, 6), x0=[5, 0], library=model)
    check(fit, {"k": 0.5, "c": 1})


BEYOND_THE_SEARCH = pytest.mark.xfail(strict=True, reason="The search misses these equations, and the verdict says so.")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "share"), [("duffing", 0.3), pytest.param("lv4d", 0.35, marks=BEYOND_THE_SEARCH)])
def test_a_library_takes_rows_with_gaps_in_any_order(name, share, tmp_path):
    system = SYSTEMS[name]
    seen = snapshot(system, 3000, noise=0.01)
    points, told = holed(seen.points, share), {"times": (0, system.span), "x0": system.x0, "library": "poly(3)"}
    fit, count = udyn.reconstruct(points, **told), np.isfinite(points).sum(1)
    widths = np.ptp(fit.time_intervals(), axis=1)
    assert fit.verdict.ok and e_para(fit.rhs, system) < 0.02 and covered(fit, seen.times) > 0.92
    assert (np.isnan(fit.times) == (count == 0)).all() and widths[count == 1].mean() > 2 * widths[
        count == count.max()
    ].mean()
    assert_allclose(udyn.reconstruct(points[::-1], **told).times[::-1], fit.times)
    fit.save(tmp_path / "fit.json")
    assert_allclose(udyn.load(tmp_path / "fit.json").times, fit.times)
    assert fit.plot() and fit.pick(len(fit.coefficients) + 1).verdict.times_ok


@pytest.mark.slow
def test_gaps_in_a_wide_table_a_free_curve_and_a_tree():
    rng = np.random.default_rng(0)
    # A free clock counts points, so all its labels share the luck of the draw. Strata take most of that out.
    u, side = rng.permutation((np.arange(900) // 90 + rng.uniform(size=900)) / 10), rng.choice([-1, 1], 900)
    for sides, mixing in ((1, np.eye(2)), (side, np.eye(2)), (1, rng.normal(size=(2, 40)))):
        points = np.c_[3 * u, sides * 5 * np.maximum(u - 0.4, 0) ** 2] @ mixing + 0.03 * rng.normal(
            size=(900, len(mixing.T))
        )
        fit = udyn.reconstruct(holed(points, 0.1), times=(0, 1), x0=0 * mixing[0], library="poly(0)")
        assert fit.verdict.times_ok and covered(fit, u) > 0.9


def test_the_command_line_and_anndata(tmp_path, capsys):
    points, times = tubes()
    pd.DataFrame(holed(points, 0.1), columns=["S", "P"]).to_csv(tmp_path / "in.csv", index=False)
    (tmp_path / "model.txt").write_text(TEXT, encoding="utf-16")
    words = f"fit {tmp_path}/in.csv --times 0:8 --x0 P:0,S:10 --equations {tmp_path}/model.txt --quiet".split()
    assert (
        udyn.cli.main([*words, "--guess", "K=2", "--out", f"{tmp_path}/out"]) == 0
        and "stderr" in capsys.readouterr().out
    )
    written = pd.read_csv(tmp_path / "out" / "times.csv")
    assert (written.time.isna() == (written.S.isna() & written.P.isna())).all()
    assert udyn.cli.main([*words, "--guess", "Km=2"]) == 2 and "no constant" in capsys.readouterr().err

    cells = anndata.AnnData(points.assign(other=1.0).rename(index=str))
    udyn.tl.reconstruct(cells, times=(0, 8), root=times < 0.05, library=udyn.Equations(TEXT))
    cells.write_h5ad(tmp_path / "cells.h5ad")
    check(udyn.tl.load(anndata.read_h5ad(tmp_path / "cells.h5ad")))
    assert list(cells.uns["udyn"]["parameters"].index) == list(TRUTH)


def test_saved_text_is_parsed_and_never_run(tmp_path):
    fitted(tubes()[0]).save(tmp_path / "fit.json")
    text = (tmp_path / "fit.json").read_text().replace("-V*S/(K + S)", f"open('{tmp_path}/ran', 'w')")
    (tmp_path / "fit.json").write_text(text)
    with pytest.raises(ValueError, match="no function"):
        udyn.load(tmp_path / "fit.json")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("text", "told", "message"),
    [
        ("S' = -k*S", {}, "'P' has no equation"),
        ("S' = -k*S; p' = k*S", {}, "differs only in case"),
        ("S' = 1\nS' = 2", {}, "line 2.*has an equation already"),
        ("S' = " + "k+" * 3000 + "k", {}, "the limit is 5,000"),
        ("S' = 9^9^9^9", {}, "line 1"),
        (TEXT, {"method": "swd"}, "cannot use `Equations`"),
    ],
)
def test_slips_name_their_cause(text, told, message):
    with pytest.raises(ValueError, match=message):
        fitted(tubes(50)[0], text, **told)


def test_constants_that_count_only_as_a_product_leave_the_times_sharp():
    seen = snapshot(System(("-2*x1/(3 + x1)",), (10,), 6), 200, noise=0.02)
    fits = [
        udyn.reconstruct(seen.points, times=(0, 6), x0=[10], library=udyn.Equations(f"x1' = -{V}*x1/(3 + x1)", guess))
        for V, guess in {"V": {"V": 1}, "k*E": {"k": 1, "E": 1}}.items()
    ]
    assert fits[1].verdict.ok and [finding.kind for finding in fits[1].verdict.findings].count("unidentified") == 1
    np.testing.assert_allclose(*(fit.time_intervals() for fit in fits), atol=0.02)
