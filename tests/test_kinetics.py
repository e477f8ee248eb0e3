"A modeller's work: small tables, observables, inputs, stiff rates, and statistics."

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit

import udyn
from udyn.cli import main
from udyn.models.solver import sensitivities

T = np.array([0, 0.5, 1, 2, 3, 5, 8, 12])
STEPS = udyn.Equations("A' = -a*A; B' = a*A - b*B")


def course(t, a=0.6, b=0.25):
    return np.c_[np.exp(-a * t), a * (np.exp(-a * t) - np.exp(-b * t)) / (b - a)]


def kinds(fit):
    return {finding.kind for finding in fit.verdict.findings}


def small(seed=0, errors=0.01):
    return pd.DataFrame(np.random.default_rng(seed).normal(course(T), errors), columns=["A", "B"])


def test_errors_for_each_value_give_what_scipy_gives(tmp_path):
    errors = np.random.default_rng(1).uniform(0.005, 0.03, (8, 2))
    table, rows = small(errors=errors), np.random.default_rng(2).permutation(8)
    told = {"stamps": T[rows], "stamp_error": 0, "x0": [1, 0], "errors": errors[rows], "library": STEPS}
    udyn.reconstruct(table.iloc[rows], **told).save(tmp_path / "fit.json")
    fit, y = udyn.load(tmp_path / "fit.json"), table.to_numpy().ravel()
    best, spread = curve_fit(lambda t, a, b: course(t, a, b).ravel(), T, y, [1, 0.1], errors.ravel(), True)
    assert_allclose(fit.parameters.value, best, rtol=1e-4)
    assert_allclose(fit.covariance, spread, rtol=0.01)
    squares = (((table - course(T, *best)) / errors) ** 2 + np.log(2 * np.pi * errors**2)).to_numpy().sum()
    assert abs(fit.log_likelihood + squares / 2) < 1e-3
    assert_allclose(fit.profile("b")[1:], fit.parameters.loc["b", ["low", "high"]], rtol=0.01)


@pytest.mark.slow
def test_intervals_from_eight_rows_hold():
    fits = [udyn.reconstruct(small(seed), stamps=T, stamp_error=0, library=STEPS).parameters for seed in range(60)]
    assert np.mean([(own.low <= [0.6, 0.25]) & (own.high >= [0.6, 0.25]) for own in fits]) > 0.87


@pytest.mark.slow
@pytest.mark.parametrize("n", [4, 7, 12, 19])
@pytest.mark.parametrize("library", ["poly(2)", STEPS], ids=["library", "written"])
def test_a_few_rows_with_no_times_are_right_or_doubted(n, library):
    rng = np.random.default_rng(n)
    t = rng.uniform(0, 8, n)
    fit = udyn.reconstruct(
        pd.DataFrame(rng.normal(course(t), 0.005), columns=["A", "B"]), times=(0, 8), x0=[1, 0], library=library
    )
    low, high = fit.time_intervals().T
    assert not fit.verdict.times_ok or np.mean((low <= t) & (t <= high)) > 0.7


def test_observables_and_an_input_survive_saving(tmp_path):
    pump, t = ([0, 4, 10], [0, 2, 0]), np.linspace(0, 10, 12)
    text = "A' = u*(t < 8) - {a}*A; B' = {a}*A - 0.25*B; blue = A + {s}*B"
    truth = udyn.Equations(text.format(a=0.6, s=0.4), inputs={"u": pump}).bind(["blue", "A", "B"])
    blue = udyn.ground.curves.solve(truth, truth.fixed, [0, 0, 0], t)[:, 0]
    model = udyn.Equations(text.format(a="a", s="s"), inputs={"u": pump})
    told = {"stamps": t, "stamp_error": 0, "x0": {"A": 0, "B": 0}, "errors": 0.01}
    udyn.reconstruct(pd.DataFrame({"blue": blue}), library=model, **told).save(tmp_path / "fit.json")
    fit = udyn.load(tmp_path / "fit.json")
    assert_allclose(fit.parameters.value, [0.6, 0.4], rtol=1e-3)
    assert_allclose(fit.simulate(t, x0={"A": 0, "B": 0})[:, 0], blue, atol=1e-3)
    assert "blue = " in repr(fit) and "u{" in fit._repr_markdown_() and len(fit.rhs) == 3


def test_a_power_survives_a_value_just_below_zero_and_e_is_noted():
    table = pd.DataFrame({"S": np.exp(-T) - 0.002})
    fit = udyn.reconstruct(table, stamps=T, stamp_error=0, errors=0.01, library=udyn.Equations("S' = -e*S^n"))
    assert_allclose(fit.parameters.value, 1, atol=0.05)
    assert "Euler" in str(fit.verdict) and np.isfinite(fit.simulate([1], x0=[-0.01])).all()


def test_known_errors_with_no_times_and_a_twin():
    rng = np.random.default_rng(0)
    t = rng.uniform(0, 10, 300)
    table = pd.DataFrame({"m": 10 * (np.exp(-0.3 * t) - np.exp(-0.9 * t)), "age": t}) + rng.normal(0, 0.03, (300, 2))
    model = udyn.Equations("m' = a*exp(-b*t) - c*m; age' = 1")
    fit = udyn.reconstruct(table, times=(0, 10), x0=[0, 0], errors=0.03, library=model)
    assert "other_optimum" in kinds(fit) and fit.verdict.times_ok and not fit.verdict.equations_ok
    assert_allclose(fit.scatter.noise, 0.03)
    assert_allclose(np.sqrt(np.diag(fit.covariance)), fit.parameters.stderr)


def test_a_list_of_many_short_series_is_fitted():
    rng, t = np.random.default_rng(0), np.linspace(0, 2, 8)
    starts = rng.normal(size=(100, 2))
    series = [rng.normal(np.exp(-np.outer(t, [1, 0.3])) * x0, 0.01) for x0 in starts]
    fit = udyn.reconstruct(series, stamps=[t] * 100, stamp_error=0, library="poly(2)")
    assert_allclose(fit.coefficients.value, [-1, -0.3], rtol=0.01)


def test_the_command_line_takes_errors_bounds_and_inputs(tmp_path, capsys):
    small().assign(hours=T).to_csv(tmp_path / "rows.csv", index=False)
    pd.DataFrame({"t": [0, 12.5], "u": [0.0, 0.0]}).to_csv(tmp_path / "pump.csv", index=False)
    (tmp_path / "model.txt").write_text("A' = u - a*A\nB' = a*A - b*B")
    words = ["--stamps", "hours", "--stamp-error", "0", "--errors", "0.01", "--equations", str(tmp_path / "model.txt")]
    more = ["--bounds", "b=0.3:", "--input", f"u={tmp_path / 'pump.csv'}"]
    assert main(["fit", str(tmp_path / "rows.csv"), *words, *more]) in (0, 3)
    assert "b = 0.3\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    "told, message",
    [
        ({"errors": [1, 2, 3]}, "`errors` has shape"),
        ({"errors": 0}, "not a finite number above 0"),
        ({"errors": np.ones((8, 2)), "stamp_error": 0.1}, "need exact stamps"),
        ({"library": udyn.Equations("x' = -k*x; A = x; B = 2*x"), "x0": [1, 0]}, "one start of x"),
    ],
)
def test_bad_input_is_named(told, message):
    with pytest.raises(ValueError, match=message):
        udyn.reconstruct(small(), **{"stamps": T, "stamp_error": 0, "library": STEPS} | told)


def test_a_wrong_equation_in_one_column_is_not_passed_by_way_of_outliers():
    points = udyn.systems.snapshot(udyn.systems.System(("-1.4*x1/(0.8 + x1)",), (6,), 7), 400, noise=0.02).points
    fit = udyn.reconstruct(points, times=(0, 7), x0=[6], library=udyn.Equations("S' = -k*S"))
    assert not fit.verdict.times_ok and not fit.verdict.equations_ok


def test_sensitivities_of_written_equations_cover_only_what_is_asked():
    basis, t = STEPS.bind(["A", "B"]), np.linspace(0, 2, 40)
    x, values = course(t), basis.filled(np.array([0.6, 0.25]))
    curve = udyn.ground.curves.Curve(t, x, basis.velocities(x, values, t))
    every, starts = (sensitivities(basis, values, curve, mask) for mask in (basis.allowed, basis.allowed & False))
    assert_allclose(starts, every[..., 2:])
