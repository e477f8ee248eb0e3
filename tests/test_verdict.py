import json
import re
from pathlib import Path

import numpy as np
import pytest

import udyn
from udyn.bench.mixed import graded_mixed, mixed_problem
from udyn.bench.problems import problem
from udyn.ground.findings import KINDS
from udyn.metrics import e_time
from udyn.systems import System, snapshot

ARC = snapshot(System(("-0.4*x1 + x2", "-x1 - 0.4*x2"), (1, 0), 4), 800, noise=0.01)
CIRCLE = snapshot(System(("x2", "-x1"), (1, 0), 2 * np.pi), 1000, noise=0.01)


def kinds(fit):
    return {finding.kind for finding in fit.verdict.findings}


def coverage(fit, t):
    low, high = fit.time_intervals()[: len(t)].T
    return np.mean((low <= t) & (t <= high))


def test_times_can_stand_where_no_equation_does():
    rng = np.random.default_rng(0)
    t = rng.uniform(size=700)
    fit = udyn.reconstruct(
        np.c_[t, np.sin(11 * t)] + rng.normal(0, 0.01, (700, 2)), times=(0, 1), x0=[0, 0], library="poly(1)"
    )
    assert "The times can be trusted. The equations cannot." in str(fit) and not fit.verdict.ok
    assert coverage(fit, t) > 0.9 and np.median(np.diff(fit.time_intervals())) < 0.15


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["gamma", "oblique", "laplace", "correlated"])
def test_a_lump_fails_both_parts(shape):
    rng = np.random.default_rng(2)
    draws = {"gamma": rng.gamma(2, size=(400, 2)), "laplace": rng.laplace(size=(400, 2))}
    draws["oblique"] = draws["gamma"] @ [[1, -0.6], [0.7, 1]]
    points = draws.get(shape, rng.normal(size=(400, 2)) @ [[1, 0.9], [0, 0.4]])
    fit = udyn.reconstruct(points, times=(0, 1), x0=points[0], library="poly(2)", method=udyn.Likelihood(starts=4))
    assert not (fit.verdict.times_ok or fit.verdict.equations_ok)


@pytest.mark.slow
def test_a_lump_with_independent_heavy_tails_is_no_path():
    lump = problem(2202)
    fit = udyn.reconstruct(lump.points, **lump.told)
    assert lump.family == "heavy" and "blob" in kinds(fit) and not fit.verdict.times_ok


@pytest.mark.slow
def test_paths_may_not_tile_a_sheet():
    points = np.random.default_rng(3).uniform(size=(900, 2)) @ [[1, 0.3], [-0.2, 1]]
    fit = udyn.reconstruct(points, times=(0, 1), library="poly(2)")
    assert "blob" in kinds(fit) and not (fit.verdict.times_ok or fit.verdict.equations_ok)


@pytest.mark.slow
def test_nor_may_paths_that_have_no_noise_along_them():
    assert "blob" in kinds(mixed_problem(100257).fit())


@pytest.mark.slow
def test_a_remote_start_stands_or_falls_with_the_equations():
    rng = np.random.default_rng(0)
    t = rng.uniform(0.5, 4, 30)  # by chance, none falls on the quick first stretch
    points = np.c_[np.exp(-2 * t), 1 - np.exp(-t / 2)] + rng.normal(0, 0.002, (30, 2))
    fit = udyn.reconstruct(points, times=(0, 4), x0=[1, 0], library="poly(1)")
    assert fit.verdict.ok and coverage(fit, t) > 0.9
    for wrong in ({"x0": [1, 0], "library": "poly(0)"}, {"x0": [1, 3], "library": "poly(1)"}):
        fit = udyn.reconstruct(points, times=(0, 4), **wrong)
        assert "No point lies near `x0`" in str(fit) and not fit.verdict.times_ok


def test_one_column_is_monotone_by_assumption():
    fit = udyn.reconstruct(np.exp(-ARC.times)[:, None], times=(0, 4), x0=1)
    assert fit.verdict.ok and "monotone" in kinds(fit) and "if the state never turns back" in str(fit)


@pytest.mark.slow
@pytest.mark.parametrize("library", ["poly(3)", "poly(0)"])
@pytest.mark.parametrize("share", [0.3, 0.6, 0.8])
def test_a_start_in_the_middle_is_doubted(share, library):
    fit = udyn.reconstruct(
        ARC.points, times=(0, 4), x0=ARC.points[np.abs(ARC.times - 4 * share).argmin()], library=library
    )
    assert not (fit.verdict.times_ok or fit.verdict.equations_ok)


def test_a_free_curve_from_the_middle_of_a_spiral_is_doubted():
    spiral = snapshot(System(("-0.12*x1 + x2", "-x1 - 0.12*x2"), (1, 0), 11), 600, noise=0.01)
    x0 = spiral.points[np.abs(spiral.times - 3.5).argmin()]
    fit = udyn.reconstruct(spiral.points, times=(0, 11), x0=x0, library="poly(0)")
    assert "wrong_start" in kinds(fit) and not fit.verdict.times_ok


@pytest.mark.parametrize("size", [30, 400])
def test_an_island_takes_no_share_of_the_time(size):
    island = np.random.default_rng(0).normal([-1, 1], 0.02, (size, 2))
    fit = udyn.reconstruct(np.vstack([ARC.points, island]), times=(0, 4), x0=[1, 0])
    assert fit.verdict.ok and "island" in kinds(fit) and fit.outliers[800:].all()
    assert e_time(fit.times[:800], ARC.times) < 0.02


def test_a_rest_at_the_end_of_a_path_is_no_island():
    settling = snapshot(System(("-3*x1 + x2", "-x1 - 3*x2"), (1, 0), 6), 1500, noise=0.01)
    assert "island" not in kinds(udyn.reconstruct(settling.points, times=(0, 6), x0=[1, 0], library="poly(1)"))


@pytest.mark.slow
@pytest.mark.parametrize("told", [{"x0": [1, 0]}, {"heading": [0, -1]}])
def test_intervals_cover_the_rivals_on_a_loop(told):
    fit = udyn.reconstruct(CIRCLE.points, times=CIRCLE.law, library="poly(1)", **told)
    assert "rival" in kinds(fit) and not fit.verdict.times_ok and coverage(fit, CIRCLE.times) > 0.85


@pytest.mark.slow
def test_intervals_cover_a_second_lap_that_was_assumed_away():
    twice = snapshot(System(("1.3*x2", "-1.3*x1"), (1, 0), 4 * np.pi / 1.3), 1000, noise=0.01)
    fit = udyn.reconstruct(twice.points, times=twice.law, x0=[1, 0], heading=[0, -1], library="poly(1)")
    assert "if the loop was run once" in str(fit) and coverage(fit, twice.times) > 0.9


@pytest.mark.slow
def test_a_column_that_is_a_rate_breaks_a_tie_of_laps_but_does_not_settle_it():
    twice = snapshot(System(("x2", "-x1"), (1, 0), 4 * np.pi), 1000, noise=0.01)
    fit = udyn.reconstruct(twice.points, times=twice.law, x0=[1, 0], heading=[0, -1], library="poly(1)")
    assert abs(fit.coefficients.value.iloc[0] - 1) < 0.02 and "rival" in kinds(fit) and coverage(fit, twice.times) > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("n, laps", [(200, 7.3), (500, 12.6)])
def test_laps_that_cannot_be_counted_are_not_passed(n, laps):
    ring = snapshot(System(("x2", "-x1 - 0.01*x2"), (1, 0), 2 * np.pi * laps), n, noise=0.01)
    fit = udyn.reconstruct(ring.points, times=ring.law, x0=[1, 0], heading=[0, -1], library="poly(1)")
    assert fit.verdict.times_ok == (e_time(fit.times, ring.times) < 0.03)


@pytest.mark.slow
def test_intervals_allow_for_equations_that_are_only_near():
    truth = System(("-2*x1/(0.6 + x1)", "2*x1/(0.6 + x1) - 0.5*x2"), (3, 0), 4)
    t = np.random.default_rng(0).permutation(np.linspace(0, 4, 300))
    points = truth.path(t) + np.random.default_rng(1).normal(0, 0.004, (300, 2))
    fit = udyn.reconstruct(points, times=(0, 4), x0=truth.x0, library="poly(2)")
    assert coverage(fit, t) > 0.9 and np.median(np.diff(fit.time_intervals())) < 15 * np.abs(fit.times - t).mean()


def test_the_tutorial_explains_every_kind():
    cells = json.loads((Path(__file__).parents[1] / "nbs/tutorials/5_verdicts.ipynb").read_text(encoding="utf-8"))[
        "cells"
    ]
    rows = [line for cell in cells for line in cell["source"] if line.startswith("| `")]
    assert sorted(kind for row in rows for kind in re.findall(r"`(\w+)`", row.split("|")[1])) == sorted(KINDS)


@pytest.mark.parametrize("seed", [80072, 80317])
def test_a_root_on_the_way_is_doubted(seed):
    pytest.importorskip("anndata")
    verdict = mixed_problem(seed).fit().verdict
    assert not verdict.order_ok and "wrong_start" in [finding.kind for finding in verdict.findings]


@pytest.mark.slow
def test_the_error_of_a_term_covers_another_that_fits_as_well():
    drawn = mixed_problem(80375)
    found = graded_mixed(drawn.fit(), drawn)
    assert "interchangeable" in found["notes"] and all(found["held"])


@pytest.mark.slow
def test_true_anchors_are_not_blamed_for_a_wrong_term():
    drawn = mixed_problem(80315)
    fit = drawn.fit()
    assert fit.stamp_error == 0 and not fit.wrong_stamps.any() and graded_mixed(fit, drawn)["E_field"] < 0.01


def test_clutter_beside_one_column_is_no_missed_stretch():
    assert mixed_problem(80061).fit().verdict.ok


@pytest.mark.slow
def test_vague_equations_cannot_time_one_column_that_turns_back():
    vague, sharp = (mixed_problem(seed).fit() for seed in (110403, 110303))
    assert "tangled" in kinds(vague) and not vague.verdict.order_ok
    assert sharp.verdict.ok


@pytest.mark.slow
def test_under_a_fitted_law_open_terms_leave_the_clock_open():
    fit = mixed_problem(134415).fit()
    assert "unknown_clock" in kinds(fit) and fit.verdict.order_ok and not fit.verdict.times_ok


@pytest.mark.slow
def test_written_equations_are_not_run_backward_on_slight_evidence():
    fit = mixed_problem(134697).fit()
    assert (fit.parameters.value > 0).all() and "direction" in kinds(fit)
