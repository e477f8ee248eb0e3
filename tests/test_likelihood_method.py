import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import udyn
from udyn.metrics import coefficient_table, e_para, e_time
from udyn.systems import SYSTEMS, System, snapshot


def fit_system(system, seen, **options):
    return udyn.reconstruct(seen.points, **{"times": seen.law, "x0": system.x0, "library": system.library} | options)


def has_the_true_terms(fit, system):
    return coefficient_table(fit.rhs).keys() == coefficient_table(system.rhs).keys()


@pytest.fixture(scope="module")
def duffing():
    seen = snapshot(SYSTEMS["duffing"], 4000, noise=0.01)
    return seen, fit_system(SYSTEMS["duffing"], seen, library="poly(3)")


@pytest.mark.parametrize("noise, limit", [(0, 5e-4), (0.02, 0.01)])
@pytest.mark.parametrize("name", SYSTEMS)
def test_the_seven_systems(name, noise, limit):
    fit = fit_system(SYSTEMS[name], snapshot(SYSTEMS[name], 15_000, noise=noise, seed=7))
    assert fit.verdict.ok and has_the_true_terms(fit, SYSTEMS[name]) and e_para(fit.rhs, SYSTEMS[name]) < limit


def test_row_order_changes_nothing(duffing):
    seen, fit = duffing
    rows = np.random.default_rng(1).permutation(len(seen.points))
    other = udyn.reconstruct(seen.points[rows], times=(0, 11), x0=[0, 2])
    assert other.rhs == fit.rhs
    assert_array_equal(other.time_intervals(), fit.time_intervals()[rows])


@pytest.mark.parametrize(
    "clock, start, units", [(1000, 0, (1, 1)), (1, 0, (1000, 1)), (1e-9, 0, (1e-8, 1e9)), (1, 1.7e9, (1, 1))]
)
def test_units_change_only_the_coefficients(duffing, clock, start, units):
    seen, fit = duffing
    other = udyn.reconstruct(seen.points * units, times=(start, start + 11 * clock), x0=np.multiply([0, 2], units))
    assert other.verdict.ok and list(other.coefficients.term) == list(fit.coefficients.term)
    assert_allclose((other.times - start) / clock, fit.times, atol=2e-3)
    assert_allclose(other.simulate([start + 5 * clock]) / units, fit.simulate([5]), atol=2e-3)


def test_each_columns_noise_is_estimated():
    seen, levels = snapshot(SYSTEMS["linear3d"], 8000), np.array([0.005, 0.04, 0.015])
    points = seen.points + levels * np.random.default_rng(1).normal(size=seen.points.shape)
    assert_allclose(udyn.reconstruct(points, times=(0, 10), x0=[2, 0, -1]).model.noise, levels, rtol=0.15)


@pytest.mark.slow
@pytest.mark.parametrize(
    "law", [stats.beta(2, 1, scale=10), stats.truncexpon(3, scale=10 / 3), stats.triang(0.3, scale=10)]
)
def test_any_bounded_time_law(law):
    spiral = SYSTEMS["linear2d"]
    seen = snapshot(spiral, 6000, noise=0.01, times=law)
    fit = fit_system(spiral, seen)
    assert fit.verdict.ok and has_the_true_terms(fit, spiral) and e_time(fit.times, seen.times) < 0.01


def test_a_users_own_term():
    system = System(("x2", "-3*x1/(1+x1^2) - 0.3*x2"), (2, 0), 9)
    fit = fit_system(system, snapshot(system, 5000, noise=0.01), library=["poly(2)", "x1/(1+x1**2)", "tanh(x2)"])
    assert fit.verdict.ok and has_the_true_terms(fit, system)


def test_a_term_that_overflows_is_dropped_with_a_note(spiral):
    fit = udyn.reconstruct(1000 * spiral.points, times=(0, 10), x0=[2000, 0], library="poly(2)+exp")
    assert fit.verdict.ok and "Dropped exp(x1), exp(x2)" in str(fit.verdict)


def test_a_fast_and_a_slow_time_scale():
    system = System(("200*x2 - 200*x1", "-x2"), (0, 1), 2, "poly(2)")
    fit = fit_system(system, snapshot(system, 20_000, noise=0.002))
    assert fit.verdict.ok and has_the_true_terms(fit, system) and e_para(fit.rhs, system) < 0.1


@pytest.mark.slow
def test_a_library_without_the_truth_fails_the_verdict(spiral):
    fit = udyn.reconstruct(
        spiral.points, times=(0, 10), x0=[2, 0], library=["1", "x1**2"], method=udyn.Likelihood(starts=4)
    )
    assert not fit.verdict.ok and np.isfinite(fit.times).all()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["linear2d", "duffing", "lorenz"])
def test_intervals_cover_the_truth_as_often_as_they_claim(name):
    system, coefficients, times = SYSTEMS[name], [], []
    for seed in range(200):
        seen = snapshot(system, 5000, noise=0.02, seed=seed)
        fit = fit_system(system, seen)
        found = dict(
            zip(
                [(i, fit.model.basis.terms[k]) for i, k in np.argwhere(fit.model.coefficients)],
                fit.coefficients.itertuples(),
            )
        )
        coefficients += [
            key in found and abs(found[key].value - true) < 1.96 * found[key].stderr
            for key, true in coefficient_table(system.rhs).items()
        ]
        low, high = fit.time_intervals().T
        times.append(np.mean((low <= seen.times) & (seen.times <= high)))
    print(name, np.mean(coefficients), np.mean(times))
    assert 0.92 < np.mean(coefficients) < 0.98 and 0.92 < np.mean(times) < 0.98
