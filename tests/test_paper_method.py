import random
from dataclasses import replace

import numpy as np
import pytest
import torch
from numpy.testing import assert_allclose, assert_array_equal

import udyn
from udyn.metrics import e_para, e_time
from udyn.systems import SYSTEMS, snapshot

SPIRAL = SYSTEMS["linear2d"]


def fit_spiral(points, method, **options):
    return udyn.reconstruct(points, times=(0, 10), x0=[2, 0], library="poly(2)", method=method, **options)


def global_states():
    return str((random.getstate(), np.random.get_state()[1].tolist(), torch.get_rng_state().tolist()))  # noqa: NPY002


@pytest.mark.slow
def test_a_seed_fixes_the_result_in_any_row_order_and_leaves_global_state_alone(spiral, quick_swd):
    before = global_states()
    fit, mirrored = fit_spiral(spiral.points, quick_swd), fit_spiral(torch.tensor(spiral.points).flip(0), quick_swd)
    assert global_states() == before
    assert fit.rhs == mirrored.rhs
    assert_array_equal(fit.times, mirrored.times[::-1])
    assert fit.verdict.ok and e_para(fit.rhs, SPIRAL) < 0.019 and e_time(fit.times, spiral.times) < 0.005


def test_several_trajectories_keep_their_own_clocks(quick_swd):
    starts, windows = [(2, 0), (0, -1)], [(0, 3), (100, 102)]
    seen = [snapshot(replace(SPIRAL, x0=x0, span=b - a), 2000) for x0, (a, b) in zip(starts, windows)]
    fit = udyn.reconstruct([s.points for s in seen], times=windows, x0=starts, library="poly(2)", method=quick_swd)
    assert fit.verdict.ok and e_para(fit.rhs, SPIRAL) < 0.019
    assert_allclose(fit.times, np.r_[seen[0].times, 100 + seen[1].times], atol=0.03)
    assert_allclose(fit.simulate([100], index=1), [[0, -1]], atol=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("resample", [False, True])
def test_every_tensor_is_made_on_the_chosen_device(spiral, resample):
    tiny = udyn.SWD(matching_warmup=2, matching_steps=4, identification_warmup=1, identification_steps=3, polish=1)
    with torch.device("meta"):  # a tensor made without the device lands here, holds no data, and breaks the fit
        fit = fit_spiral(spiral.points[:500], replace(tiny, device="cpu", resample=resample))
    assert np.isfinite(fit.times).all()


def test_the_default_device_is_a_gpu_where_there_is_one(spiral, monkeypatch):
    if torch.cuda.is_available():
        pytest.skip("this test pretends to have a GPU")
    monkeypatch.setattr(torch.cuda, "is_available", lambda: True)
    with pytest.raises(ValueError, match="(?i)cuda|nvidia"):
        fit_spiral(spiral.points, "swd")


@pytest.mark.slow
def test_a_library_without_the_truth_fails_the_verdict(spiral, quick_swd):
    fit = udyn.reconstruct(spiral.points, times=(0, 10), x0=[2, 0], library=["1", "x1**2"], method=quick_swd)
    assert not fit.verdict.ok and np.isfinite(fit.times).all()


@pytest.mark.slow
@pytest.mark.parametrize("noise", [0, 0.02])
def test_an_ellipse_is_not_passed_for_a_pendulum(noise):
    system = SYSTEMS["pendulum"]
    seen = snapshot(system, noise=noise, seed=1)
    fit = udyn.reconstruct(seen.points, times=(0, system.span), x0=system.x0, library="poly(1)", method="swd")
    assert not fit.verdict.times_ok and not fit.verdict.equations_ok


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, published",
    {"linear2d": 0.019, "cubic2d": 0.008, "linear3d": 0.03, "lorenz": 0.0058, "lv4d": 0.043, "duffing": 0.0203}.items(),
)
def test_the_defaults_reach_the_papers_coefficient_error(name, published):
    system = SYSTEMS[name]
    seen = snapshot(system)
    fit = udyn.reconstruct(seen.points, times=seen.law, x0=system.x0, library=system.library, method="swd")
    assert fit.verdict.ok and e_para(fit.rhs, system) < published
