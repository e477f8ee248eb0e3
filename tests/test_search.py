"""Few points, close laps, chaos and wide records, from end to end."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import udyn
from udyn.fitting import expectation
from udyn.ground.observations import observe
from udyn.initialize.guesses import ode_model
from udyn.initialize.matching import Motions, propose
from udyn.initialize.shooting import _towards
from udyn.metrics import e_para
from udyn.models.samples import sample_of
from udyn.systems import SYSTEMS, System, snapshot


def kinds(fit):
    return {finding.kind for finding in fit.verdict.findings}


def frames_of(system, n, noise):
    rng = np.random.default_rng(0)
    t = rng.permutation(np.linspace(0, system.span, n))
    return t, system.path(t) + rng.normal(0, noise, (n, len(system.x0)))


def test_twenty_frames_are_enough():
    arc = System(("x2", "-x1 - 0.1*x2"), (1, 0), 5)
    t, points = frames_of(arc, 20, 0.002)
    fit = udyn.reconstruct(points, times=(0, 5), x0=arc.x0)
    assert "frames" in kinds(fit) and np.abs(fit.times - t).max() < 0.03


def test_random_times_are_not_taken_for_frames():
    seen = snapshot(SYSTEMS["cubic2d"], 200, noise=0.005)
    fit = udyn.reconstruct(seen.points, times=(0, 10), x0=[2, 0])
    assert "frames" not in kinds(fit) and e_para(fit.rhs, SYSTEMS["cubic2d"]) < 0.02


def test_ties_from_rounding_keep_their_share_of_the_time():
    t = np.random.default_rng(0).permutation(np.linspace(0, 1, 50))
    level = (0.4 / (1 + np.exp(6 - 25 * t)) + 0.1 * t).round(3)
    level[t.argsort()[[31, 41]]] = level[t.argsort()[[30, 40]]]
    fit = udyn.reconstruct(level[:, None], times=(0, 1), x0=[level.min()])
    assert "repeats" not in kinds(fit) and fit.verdict.times_ok and np.abs(fit.times - t).mean() < 0.02


@pytest.mark.slow
@pytest.mark.parametrize(
    ("equations", "span", "n"),
    [(("3*x2 - 0.02*x1", "-0.7*x1"), 25, 150), (("x2", "-4*x1 - 0.02*x2"), 62, 900)],
    ids=["no column is a rate", "twenty laps"],
)
def test_close_laps_are_counted(equations, span, n):
    system = System(equations, (0, 1), span)
    t, points = frames_of(system, n, 0.002)
    fit = udyn.reconstruct(points, times=(0, span), x0=system.x0, heading=(1, 0))
    assert fit.verdict.ok and np.abs(fit.times - t).mean() < 0.005 * span


@pytest.fixture(scope="module")
def wild():
    "A run that amplifies an error in its start over a million times."
    lorenz = replace(SYSTEMS["lorenz"], span=18)
    seen = snapshot(lorenz, 12_000, noise=0.001)
    return lorenz, seen, udyn.reconstruct(seen.points, times=(0, 18), x0=lorenz.x0, library="poly(2)")


def test_a_run_too_chaotic_for_one_solution_is_timed_in_pieces(wild):
    lorenz, seen, fit = wild
    low, high = fit.time_intervals().T
    assert fit.verdict.ok and "pieces" in kinds(fit) and e_para(fit.rhs, lorenz) < 0.003
    assert np.mean((low <= seen.times) & (seen.times <= high)) > 0.9


def test_pieces_survive_saving(wild, tmp_path):
    _, _, fit = wild
    fit.save(tmp_path / "fit.json")
    again, t = udyn.load(tmp_path / "fit.json"), np.linspace(0, 18, 50)
    assert_allclose(again.trajectory(t), fit.trajectory(t))
    assert again.verdict.findings == fit.verdict.findings


@pytest.mark.slow
def test_a_chaotic_fit_has_runners_up(wild):
    table = wild[2].alternatives
    assert table.index[table.chosen].tolist() == [7] and table.scatter[7] < 0.01


def test_the_answer_does_not_depend_on_the_number_of_threads(monkeypatch):
    points = snapshot(SYSTEMS["duffing"], 5000, noise=0.02).points
    found = []
    for threads in (1, 5):
        with ThreadPoolExecutor(threads) as pool:
            monkeypatch.setattr(expectation, "_workers", lambda process, pool=pool: pool)
            fit = udyn.reconstruct(points, times=(0, 11), x0=[0, 2])
            found.append(np.r_[fit.model.coefficients.ravel(), fit.times])
    assert_array_equal(*found)


def test_a_large_library_finds_a_term_that_is_not_linear():
    pulls = ("x2", "-x1 - 0.5*x1^3 - 0.1*x2", "x4", "-3*x3 - 0.2*x4", "x6", "-0.4*x5 - 0.3*x6")
    system = System(pulls, (1.5, 0, 0, 1, 1, 1), 10)
    fit = udyn.reconstruct(snapshot(system, 3000, noise=0.005).points, times=(0, 10), x0=system.x0)
    assert fit.model.basis.allowed.sum() > 500 and len(fit.coefficients) == 10 and e_para(fit.rhs, system) < 0.01


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "span", "n"), [(3, 11, 3000), (5, 11, 8000), (14, 7, 8000), (15, 11, 8000)])
def test_a_tangled_run_is_timed_rightly_or_doubted(seed, span, n):
    "A fitted law can hide a loop too few or too many, and a tree can be drawn round the two wings."
    long = replace(SYSTEMS["lorenz"], span=40)
    system = replace(long, x0=tuple(long.path([3 + 0.77 * seed])[0]), span=span)
    seen = snapshot(system, n, noise=0.008 if seed < 10 else 0.015, seed=seed)
    fit = udyn.reconstruct(seen.points, times=(0, span), x0=system.x0, library="poly(2)")
    low, high = fit.time_intervals().T
    assert not fit.verdict.times_ok or np.mean((low <= seen.times) & (seen.times <= high)) > 0.85


def test_shooting_at_a_guide_that_blew_up_takes_no_step():
    data = observe(np.random.default_rng(0).normal(size=(30, 2)), times=(0, 1), x0=[1, 0])
    model = ode_model(sample_of(data), udyn.Library(["x1", "x2"]).bind(data.names), -np.eye(2), np.eye(2)[:1])
    t = np.array([0.2, 0.8])
    assert _towards(model, t, np.array([[0.8, 0], [np.nan, 0]]), t, 0.02) is model


def test_a_stated_law_is_heard_with_its_own_terms_before_it_is_overruled():
    # Cubic equations on a fading law trace this spiral too, and once beat the true ones before those were pruned.
    t = np.random.default_rng(0).uniform(0, 10, 600)
    points = 2 * np.exp(-0.1 * t)[:, None] * np.c_[np.cos(2 * t), -np.sin(2 * t)]
    points += np.random.default_rng(1).normal(0, 0.02, points.shape)
    fit = udyn.reconstruct(points, times=(0, 10), x0=[2, 0])
    assert fit.verdict.ok and np.abs(fit.times - t).mean() < 0.05
    assert "time_law" not in {finding.kind for finding in fit.verdict.findings}


@pytest.mark.slow
@pytest.mark.parametrize("more", [{}, {"stamps": "rough"}, {"paths": 2}, {"subjects": "id", "elapsed": "age"}])
def test_a_fit_that_is_out_of_time_is_returned_and_doubted(more):
    seen, rng = snapshot(SYSTEMS["duffing"], 300, noise=0.02), np.random.default_rng(0)
    labels = {"rough": seen.times + rng.normal(0, 0.5, 300), "id": np.arange(300) // 3, "age": seen.times}
    told = {key: labels.get(value, value) for key, value in more.items()}
    fit = udyn.reconstruct(seen.points, times=(0, 11), max_seconds=1e-6, **told)
    assert "out_of_time" in {finding.kind for finding in fit.verdict.findings}
    assert not fit.verdict.order_ok and np.isfinite(fit.times).all()


@pytest.mark.slow
def test_a_time_limit_that_is_not_reached_changes_nothing():
    seen = snapshot(SYSTEMS["duffing"], 1000, noise=0.02)
    free, limited = (udyn.reconstruct(seen.points, times=(0, 11), x0=[0, 2], max_seconds=own) for own in (None, 1e6))
    assert_array_equal(free.times, limited.times)
    for wrong in (0, -1, "5", float("nan"), True):
        with pytest.raises(ValueError, match="max_seconds"):
            udyn.reconstruct(seen.points, times=(0, 11), max_seconds=wrong)


def test_velocities_under_growing_noise_are_weighed_by_their_own_errors():
    rng, basis = np.random.default_rng(0), udyn.Library(["x1", "x2"], select=False).bind(["x1", "x2"])
    truth, errors = np.diag([-1.0, 2.0]), []
    for x in 10 ** rng.uniform(-2, 0, (20, 300, 2)):
        v = x @ truth + 0.2 * x * rng.normal(size=x.shape)
        found = [propose(basis, [Motions(x, v, np.ones(300), units)], np.ones(2))[0] for units in (1.0, x)]
        errors.append([np.abs(one[truth == 0]).mean() for one in found])
    even, weighed = np.mean(errors, axis=0)
    assert weighed < even / 2
