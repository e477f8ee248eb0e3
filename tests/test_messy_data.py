from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import udyn
from udyn.laws import cell_ages
from udyn.metrics import e_para, e_time
from udyn.systems import SYSTEMS, System, snapshot

DUFFING = SYSTEMS["duffing"]


@pytest.fixture(scope="module")
def seen():
    return snapshot(DUFFING, 4000, noise=0.01, seed=5)


def fit_duffing(points, **options):
    return udyn.reconstruct(points, **{"times": (0, 11), "x0": [0, 2]} | options)


def assert_is_duffing(fit, limit=0.02):
    assert fit.verdict.ok and list(fit.coefficients.term) == ["x2", "x1", "x2", "x1**3"], fit
    assert e_para(fit.rhs, DUFFING) < limit


@pytest.mark.slow
@pytest.mark.parametrize("reach", [2, 20, 1e6])
def test_outliers_are_marked_and_do_not_bend_the_fit(seen, reach):
    clutter = np.random.default_rng(0).uniform(-reach, reach, (200, 2))
    fit = fit_duffing(np.vstack([seen.points, clutter]))
    assert_is_duffing(fit)
    assert fit.outliers[:4000].mean() < 0.005 and fit.outliers[4000:].mean() > 0.8


@pytest.mark.parametrize(
    "quirk",
    ["rounded", "coarse", "repeated", "regular", pytest.param("replicates", marks=pytest.mark.slow), "heavy tails"],
)
def test_ordinary_quirks(seen, quirk):
    rng = np.random.default_rng(0)
    points = {
        "rounded": lambda: seen.points.round(2),
        "coarse": lambda: (20 * seen.points).round() / 20,
        "repeated": lambda: np.repeat(seen.points[:1500], 4, axis=0),
        "regular": lambda: DUFFING.path(np.linspace(0, 11, 2000)),
        "replicates": lambda: DUFFING.path(np.linspace(0, 11, 111).repeat(30)) + rng.normal(0, 0.01, (3330, 2)),
        "heavy tails": lambda: DUFFING.path(seen.times) + 0.01 * rng.standard_t(3, (4000, 2)),
    }[quirk]()
    assert_is_duffing(fit_duffing(rng.permutation(points)), limit=0.04)


@pytest.mark.slow
def test_rounding_that_hides_a_small_term_still_gives_good_labels(seen):
    fit = fit_duffing(seen.points.round(1))
    assert fit.verdict.ok and e_time(fit.times, seen.times) < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("x0", [[0.1, 1.9], [0.4, 1.95], [-0.3, 2.2]])
def test_a_rough_start_is_refitted(seen, x0):
    fit = fit_duffing(seen.points, x0=x0)
    assert_is_duffing(fit)
    assert "reject `x0`" in str(fit.verdict)
    assert_allclose(fit.simulate([0]), [[0, 2]], atol=0.03)


def test_without_a_start_the_flow_is_taken_to_contract(seen):
    fit = fit_duffing(seen.points, x0=None)
    assert_is_duffing(fit)
    assert "assumed" in str(fit.verdict)


def test_a_lopsided_law_overrules_contraction():
    growing = System(("0.1*x1 + 2*x2", "-2*x1 + 0.1*x2"), (1, 0), 6)
    cloud = snapshot(growing, 5000, noise=0.01, times=stats.truncexpon(2, scale=3))
    fit = udyn.reconstruct(cloud.points, times=cloud.law)
    assert fit.verdict.ok and e_para(fit.rhs, growing) < 0.02 and "assumed" not in str(fit.verdict)


def test_several_trajectories_without_starts():
    spiral = SYSTEMS["linear2d"]
    clouds = [snapshot(System(spiral.equations, x0, 2.5), 1500, noise=0.01).points for x0 in [(2, 0), (0, 1), (-3, 0)]]
    assert e_para(udyn.reconstruct(clouds, times=(0, 2.5)).rhs, spiral) < 0.02


def test_a_flow_that_keeps_volume_has_no_known_direction_without_a_start():
    arc = snapshot(System(("x2", "-x1"), (1, 0), 4), 2000, noise=0.01)
    fit = udyn.reconstruct(arc.points, times=(0, 4))
    assert fit.verdict.ok and "if time runs the way that was assumed" in str(fit.verdict)
    assert min(e_time(fit.times, t) for t in (arc.times, 4 - arc.times)) < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("turn", [1, -1])
def test_heading_picks_the_direction_on_a_loop(turn):
    circle = System((f"{turn}*x2", f"{-turn}*x1"), (1, 0), 2 * np.pi)
    cloud = snapshot(circle, 1500, noise=0.02)
    fit = udyn.reconstruct(cloud.points, times=cloud.law, x0=[1, 0], heading=[0.3, -turn])
    assert fit.verdict.ok and np.median(np.abs(fit.times - cloud.times)) < 0.1


@pytest.mark.slow
def test_laps_of_a_limit_cycle_widen_the_intervals():
    system = System(("x2", "-x1 + x2 - x1^2*x2"), (0.3, 0), 25)
    cloud = snapshot(system, 4000, noise=0.01)
    fit = udyn.reconstruct(cloud.points, times=cloud.law, x0=system.x0)
    low, high = fit.time_intervals().T
    assert e_para(fit.rhs, system) < 0.02 and "lap" in str(fit.verdict)
    assert np.mean((low <= cloud.times) & (cloud.times <= high)) > 0.9 and np.median(high - low) > 5


@pytest.mark.parametrize("law", [cell_ages(8), ([5, 1, 0, 3], [0, 2, 4, 4.5, 8])])
def test_one_dimension_with_laws_as_users_know_them(law):
    logistic = System(("x1 - x1^2",), (0.05,), 8)
    cloud = snapshot(logistic, 4000, noise=0.005, times=law)
    fit = udyn.reconstruct(cloud.points, times=law, x0=0.05)
    assert fit.verdict.ok and e_para(fit.rhs, logistic) < 0.05 and e_time(fit.times, cloud.times) < 0.06


@pytest.mark.parametrize(
    "library",
    [
        udyn.Library(fixed={"x1": "x2"}),
        udyn.Library(fixed={"x1": {"x2": 1}}, signs={"x2": {"x2": "-", "x1*x2": "+"}}),
        udyn.Library({"x1": ["x2"], "x2": ["x2", "x1", "x1**3"]}, select=False),
        udyn.Library(fixed=dict(zip(["x1", "x2"], DUFFING.equations))),
    ],
)
def test_what_the_user_knows_is_kept(seen, library):
    fit = fit_duffing(seen.points, library=library)
    assert fit.verdict.ok and len(fit.coefficients) == 4 and e_para(fit.rhs, DUFFING) < 0.02
    assert (fit.coefficients.value[0] == 1) == bool(library.fixed)


def test_a_sign_that_the_data_contradict_is_still_obeyed(seen):
    fit = fit_duffing(seen.points, library=udyn.Library(signs={"x2": {"x2": "+"}}), method=udyn.Likelihood(starts=2))
    assert (fit.coefficients.query("equation == 'x2' and term == 'x2'").value > 0).all()


def test_interchangeable_terms_are_pointed_out():
    twins = System(("-x1", "-x2"), (1, 2), 3)
    fit = udyn.reconstruct(snapshot(twins, 2000, noise=0.01).points, times=(0, 3), x0=twins.x0)
    assert "interchangeable" in str(fit.verdict)


@pytest.mark.slow
def test_a_runner_up_can_be_picked(seen):
    fit = fit_duffing(seen.points)
    assert fit.alternatives.chosen[4] and fit.alternatives.log_likelihood[3] < 0
    assert len(fit.pick(5).coefficients) == 5 and not fit.pick(2).verdict.ok


@pytest.mark.slow
@pytest.mark.parametrize("shape, cause", [("blob", "no curve"), ("square", "no curve"), ("fork", "branches")])
def test_a_cloud_that_is_no_path_says_so(shape, cause):
    rng = np.random.default_rng(1)
    arms = np.array([[0, -1], [0.8, 0.7], [-0.8, 0.7]])[rng.integers(3, size=3000)]
    fork = arms * rng.uniform(size=(3000, 1)) + rng.normal(0, 0.02, (3000, 2))
    points, x0 = {
        "blob": (rng.normal(size=(3000, 2)), None),
        "square": (rng.uniform(size=(3000, 2)), [0, 0]),
        "fork": (fork, [0, -1]),
    }[shape]
    fit = udyn.reconstruct(points, times=(0, 1), x0=x0)
    assert not fit.verdict.ok and cause in str(fit.verdict) and fit.verdict.times_ok == (shape == "fork")


def test_a_wide_array_is_reduced(spiral):
    rng = np.random.default_rng(0)
    mixing = rng.normal(size=(2, 60))
    wide = spiral.points @ mixing + rng.normal(0, 0.1, (4000, 60))
    fit = udyn.reconstruct(wide, times=(0, 10), x0=[2, 0] @ mixing)
    assert fit.verdict.ok and len(fit.variables) == 2 and e_time(fit.times, spiral.times) < 0.01
    assert_allclose(fit.predict_times(wide[:5]), fit.times[:5])


def test_a_wrong_time_law_is_not_passed_off_as_a_fit():
    cloud = snapshot(DUFFING, 4000, noise=0.005, times=([4, 1], [0, 5, 11]))
    fit = fit_duffing(cloud.points, library=udyn.Library([["x2"], ["x1", "x2", "x1**3"]], select=False))
    assert "not spread as stated" in str(fit.verdict) and e_time(fit.times, cloud.times) < 0.01


def test_a_long_equation_is_not_trusted():
    bumpy = System(("1 + 0.5*sin(3*x1)",), (0,), 4.5)
    fit = udyn.reconstruct(snapshot(bumpy, 3000, noise=0.002).points, times=(0, 4.5), x0=0, library="poly(9)")
    assert "many_terms" in {finding.kind for finding in fit.verdict.findings} and not fit.verdict.equations_ok


@pytest.mark.slow
def test_a_picked_runner_up_is_judged_afresh(seen):
    fit = fit_duffing(np.vstack([seen.points, [1e9, 0]]))
    stale = udyn.Verdict.of([*fit.verdict.findings, udyn.Finding("many_terms", "Too many.")])
    again = replace(fit, verdict=stale).pick(4)
    assert again.verdict.ok and not fit.pick(2).verdict.ok
    assert [finding.kind for finding in again.verdict.findings][:2] == ["wild_rows", "picked"]


@pytest.mark.slow
def test_equations_that_leave_many_rows_over_are_not_passed():
    seen = snapshot(System(("1 + 0.8*sin(5*x1)",), (0,), 4.5), 3000, noise=0.002)
    fit = udyn.reconstruct(seen.points, times=(0, 4.5), x0=0, library="poly(9)")
    assert not fit.verdict.equations_ok and (not fit.verdict.times_ok or e_time(fit.times, seen.times) < 0.03)
