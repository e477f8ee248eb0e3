"""Features in combination, each of which must be right, or else doubted by name."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import udyn
from udyn.systems import System

PREY = System(("x1 - x1*x2", "0.5*x1*x2 - 0.7*x2 - 0.05*x2^2"), (3, 1), 12, "poly(2)")
RATES = [1, -1, -0.7, 0.5, -0.05]
DECAY = udyn.Equations("C' = -k*C")


def prey(n, seed=0, span=12):
    rng = np.random.default_rng(seed)
    t = rng.uniform(0, span, n)
    return t, PREY.path(t) + rng.normal(0, 0.02, (n, 2)), rng


def kinds(fit):
    return {finding.kind for finding in fit.verdict.findings}


def covered(fit, t):
    low, high = fit.time_intervals().T
    return np.mean((low <= t) & (t <= high))


@pytest.fixture(scope="module")
def spanless():
    t, points, rng = prey(1500)
    return t, udyn.reconstruct(points, stamps=rng.normal(t, 0.84), x0=PREY.x0, library="poly(2)")


def test_rough_stamps_with_no_span(spanless):
    t, fit = spanless
    assert fit.verdict.ok and "span" in kinds(fit) and covered(fit, t) > 0.85
    assert_allclose(fit.coefficients.value, RATES, rtol=0.04)
    assert_allclose([fit.time_law().start, fit.time_law().end], [0, 12], atol=0.2)
    assert fit.coefficients.stderr[0] > 0.005  # the stamps set the unit of time no better


@pytest.mark.slow
def test_a_fitted_span_is_kept(spanless, tmp_path):
    _, fit = spanless
    fit.save(tmp_path / "fit.json")
    for other in (udyn.load(tmp_path / "fit.json"), pickle.loads(pickle.dumps(fit))):
        assert_allclose(other.time_intervals(), fit.time_intervals())
        assert_allclose(other.pick(5).time_law().edges, fit.time_law().edges)
    assert fit.plot("law").axes and fit.plot().axes


@pytest.mark.slow
def test_a_few_exact_stamps_with_no_span():
    t, points, _ = prey(1000, seed=2)
    stamps = np.where(np.arange(1000) < 8, t, np.nan)
    fit = udyn.reconstruct(points, stamps=stamps, stamp_error=0, x0=PREY.x0, library="poly(2)")
    assert fit.verdict.ok and covered(fit, t) > 0.85
    assert_allclose(fit.coefficients.value, RATES, rtol=0.05)


@pytest.mark.parametrize("error", [0, None])
@pytest.mark.parametrize("first", [0, 40])
def test_the_time_of_x0_is_fitted_and_stated(error, first):
    rng = np.random.default_rng(0)
    t = rng.permutation(np.linspace(0.25, 6, 40))
    table = pd.DataFrame({"C": 10 * np.exp(-t / 2) + rng.normal(0, 0.05, 40)})
    fit = udyn.reconstruct(table, stamps=first + t, stamp_error=error, x0=[10], library=DECAY)
    assert fit.verdict.ok and "the time of `x0`" in str(fit)
    assert_allclose(fit.parameters.value["k"], 0.5, rtol=0.015)
    assert_allclose(fit.time_law().start, first, atol=0.03)
    assert_allclose(fit.simulate([fit.time_law().start]), [[10]])


@pytest.mark.slow
@pytest.mark.parametrize(("factor", "stamped"), [(1 / 7, 400), (1 / 7, 60), (2, 60)])
def test_stamps_in_another_unit_are_doubted(factor, stamped):
    t, points, _ = prey(400, span=5)
    stamps = np.where(np.arange(400) < stamped, factor * t, np.nan)
    fit = udyn.reconstruct(points, stamps=stamps, times=(0, 5), x0=PREY.x0, library="poly(2)")
    assert not fit.verdict.times_ok and not fit.verdict.equations_ok and "units" in kinds(fit)


def test_stamps_in_a_much_smaller_unit_are_refused():
    t, points, _ = prey(100)
    with pytest.raises(ValueError, match="unit"):
        udyn.reconstruct(points, stamps=24 * t, times=(0, 12))


def two_paths(n, proportional=0.0):
    "The second path starts near the end of the first."
    rng = np.random.default_rng(0)
    t, starts = rng.uniform(0, 3, n), np.array([PREY.x0, 1.08 * PREY.path([3.0])[0]])
    states = np.where(np.arange(n)[:, None] % 2, *(System(PREY.equations, tuple(x), 3).path(t) for x in starts))
    return t, starts, states * (1 + proportional * rng.normal(size=(n, 2))) + rng.normal(0, 0.01, (n, 2))


@pytest.mark.slow
@pytest.mark.parametrize("given", ["x0", "paths", "nothing"])
def test_two_paths_end_to_end_with_exact_stamps(given):
    t, starts, points = two_paths(600)
    told = {"x0": {"x0": starts}, "paths": {"paths": 2}, "nothing": {}}[given]
    fit = udyn.reconstruct(points, times=(0, 3), stamps=t, stamp_error=0, library="poly(2)", **told)
    assert fit.verdict.ok and fit.stamp_error == 0 and fit.fates.shape[1] == 2
    assert_allclose(fit.coefficients.value, RATES, rtol=0.1)


@pytest.mark.slow
def test_two_paths_with_proportional_noise():
    t, starts, points = two_paths(1000, proportional=0.04)
    fit = udyn.reconstruct(points, times=(0, 3), x0=starts, library="poly(2)")
    assert fit.verdict.ok and "proportional" in fit.scatter and covered(fit, t) > 0.88


def test_a_path_too_many_is_blamed_by_name():
    _, points, _ = prey(600, span=5)
    fit = udyn.reconstruct(points, times=(0, 5), paths=2, library="poly(2)")
    assert not fit.verdict.times_ok and any("`paths`" in one for one in fit.verdict.findings if one.doubts)


@pytest.mark.slow
def test_an_offset_changes_no_time(tmp_path):
    t, points, _ = prey(800)
    fits = [udyn.reconstruct(points + [c, 0], times=(0, 12), x0=[3 + c, 1], library="poly(2)") for c in (0, 273, 1e6)]
    for fit, offset in zip(fits, (0, 273, 1e6)):
        assert fit.verdict.ok and np.median(np.abs(fit.times - fits[0].times)) < 0.02
        assert_allclose(fit.coefficients.value, RATES, rtol=0.06)
        assert_allclose(fit.simulate(np.sort(t)) - [offset, 0], PREY.path(np.sort(t)), atol=0.15)
    fits[2].save(tmp_path / "fit.json")
    assert udyn.load(tmp_path / "fit.json").rhs == fits[2].rhs and 5 in fits[2].alternatives.index


def test_an_offset_changes_no_time_on_a_free_curve():
    t, points, _ = prey(300, span=5)
    near, far = (udyn.reconstruct(points + c, times=(0, 5), x0=[3 + c, 1 + c], library="poly(0)") for c in (0, 1e7))
    assert "free_curve" in kinds(far) and np.abs(near.times - far.times).mean() < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("library", ["poly(0)", "poly(2)"])
@pytest.mark.parametrize("error", [0, None])
def test_exact_stamps_leave_nothing_to_say_of_order(library, error):
    t, points, _ = prey(150)
    fit = udyn.reconstruct(
        points[:, :1] if library == "poly(0)" else points, stamps=t, stamp_error=error, library=library
    )
    assert fit.verdict.times_ok
    assert not any(word in one for one in fit.verdict.notes for word in ("order", "direction", "one way", "laps"))


@pytest.mark.slow
def test_a_ring_in_many_columns():
    t, points, rng = prey(1000)
    mixing = rng.normal(size=(2, 30))
    wide = points @ mixing + rng.normal(0, 0.01, (1000, 30))
    fit = udyn.reconstruct(wide, times=(0, 12), x0=PREY.x0 @ mixing, library="poly(2)")
    assert fit.verdict.ok and len(fit.coefficients) == 12  # components leave no term out
    assert covered(fit, t) > 0.9 and np.abs(fit.times - t).mean() < 0.08


def test_a_cycle_with_no_start(tmp_path):
    rng = np.random.default_rng(0)
    t = rng.uniform(0, 2 * np.pi, 500)
    points = np.c_[np.cos(t), -np.sin(t)] + rng.normal(0, 0.02, (500, 2))
    udyn.reconstruct(points, times=(0, 2 * np.pi), cycle=True, library="poly(1)").save(tmp_path / "fit.json")
    fit = udyn.load(tmp_path / "fit.json")
    assert fit.verdict.ok and {"origin", "direction"} <= kinds(fit) and "counted from" in str(fit.verdict)
    assert max(abs(np.exp(1j * (fit.times + way * t)).mean()) for way in (1, -1)) > 0.99
    assert np.median(np.diff(fit.time_intervals())) < 0.7


@pytest.mark.slow
def test_the_errors_of_the_rates_hold_the_error_of_the_clock():
    "With little noise, all that is unknown is how far the last row falls short of the end."
    held = []
    for seed in range(20):
        rng = np.random.default_rng(seed)
        points = System(("x2", "-x1"), (1, 0), 4).path(rng.uniform(0, 4, 60)) + rng.normal(0, 0.003, (60, 2))
        table = udyn.reconstruct(points, times=(0, 4), x0=[1, 0], library=[["x2"], ["x1"]]).coefficients
        held.append(np.abs(table.value - [1, -1]) < 1.96 * table.stderr)
        assert table.stderr.max() < 0.04
    assert np.mean(held) >= 0.85


def test_an_order_at_a_fixed_point_is_doubted():
    rng = np.random.default_rng(0)
    points = 2 * np.exp(-rng.uniform(0, 60, (1500, 1))) + rng.normal(0, 0.01, (1500, 1))
    verdict = udyn.reconstruct(pd.DataFrame(points, columns=["C"]), times=(0, 60), x0=[2], library=DECAY).verdict
    assert verdict.equations_ok and not verdict.order_ok


@pytest.mark.slow
def test_a_free_curve_from_a_start_off_the_cloud_is_doubted():
    rng = np.random.default_rng(0)
    t = rng.uniform(0, 1, 400)
    points = np.c_[t, np.sin(9 * t)] + rng.normal(0, 0.01, (400, 2))
    verdict = udyn.reconstruct(points, times=(0, 1), x0=[1.5, 0.4], library="poly(1)").verdict
    assert not verdict.order_ok and "No point lies near `x0`" in str(verdict)


@pytest.mark.slow
def test_a_false_alarm_on_some_rows_of_many_widens_nothing(monkeypatch):
    t, points, _ = prey(10_000)
    alarms = iter([{"bias": 0.3}])
    monkeypatch.setattr("udyn.checks.residuals.failed_checks", lambda found: next(alarms, {}))
    fit = udyn.reconstruct(points, times=(0, 12), x0=PREY.x0, library="poly(2)")
    assert next(alarms, None) is None and 0.92 < covered(fit, t) < 0.98
