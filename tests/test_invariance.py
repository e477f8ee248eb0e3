"""Changes of order, unit and origin move the answer only as they should."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import udyn
from udyn.systems import System, snapshot

FIELD, STARTS, SPAN = ("x2", "-x1 - 0.4*x2"), np.array([(2, 0), (-0.7, 0.3)]), 4


def study(kind, seed):
    "Points, and what the fit is told of them."
    rng, told = np.random.default_rng(seed), {"times": (0, SPAN), "x0": STARTS[0], "library": "poly(2)"}
    seen = snapshot(System(FIELD, tuple(STARTS[0]), SPAN), 500, noise=0.015, seed=seed)
    points = seen.points
    if kind == "paths":
        points[::3] = snapshot(System(FIELD, tuple(STARTS[1]), SPAN), 500, noise=0.03, seed=seed + 9).points[::3]
        told["x0"] = STARTS
    if kind == "gaps":
        points[rng.permutation(500) < 150, 0] = np.nan
    if kind == "stamps":
        told["stamps"] = seen.times + 0.5 * rng.normal(size=500)
    if kind == "written":
        told["library"] = udyn.Equations("a' = r*b; b' = -k*a - c*b")
    if kind == "free":
        told["library"] = "poly(0)"
    return pd.DataFrame(points, columns=["a", "b"]), told


@pytest.fixture(scope="module", params=["plain", "paths", "gaps", "stamps", "written", "free"])
def case(request):
    points, told = study(request.param, seed=len(request.param))
    fit = udyn.reconstruct(points, **told)
    assert fit.verdict.times_ok
    return points, told, fit


def agree(other, fit, unit=1.0, origin=0.0):
    "The labels differ by a small part of their own intervals, and the verdict and the fates are the same."
    gaps = np.abs((other.times - origin) / unit - fit.times) / np.ptp(fit.time_intervals(), axis=1)
    assert np.median(gaps) < 0.15 and (other.verdict.times_ok, other.verdict.ok) == (True, fit.verdict.ok)
    assert np.abs(other.fates - fit.fates).mean() < 0.01


def test_the_order_of_rows(case):
    points, told, fit = case
    order = np.random.default_rng(0).permutation(len(points))
    other = udyn.reconstruct(
        points.iloc[order], **told | {"stamps": told["stamps"][order] if "stamps" in told else None}
    )
    assert_array_equal(other.times, fit.times[order])
    assert other.rhs == fit.rhs


@pytest.mark.slow
def test_the_order_and_units_of_columns(case):
    points, told, fit = case
    units = 10 ** np.random.default_rng(1).uniform(-2, 2, 2)
    other = udyn.reconstruct((points * units)[["b", "a"]], **told | {"x0": (told["x0"] * units)[..., ::-1]})
    agree(other, fit)
    if fit.verdict.ok:
        assert_allclose(other.simulate([1, 3])[:, ::-1] / units, fit.simulate([1, 3]), atol=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(("unit", "origin"), [(60.0, 0.0), (0.01, -5.0)])
def test_the_unit_and_origin_of_time(case, unit, origin):
    points, told, fit = case
    moved = {
        "times": (origin, origin + unit * SPAN),
        "stamps": origin + unit * told["stamps"] if "stamps" in told else None,
    }
    agree(udyn.reconstruct(points, **told | moved), fit, unit, origin)


def test_gaps_that_follow_the_time_do_not_pass_for_another_law_or_start():
    seen = snapshot(System(FIELD, tuple(STARTS[0]), SPAN), 500, noise=0.015, seed=4)
    points = np.where((seen.times < 0.3 * SPAN)[:, None] & [True, False], np.nan, seen.points)
    fit = udyn.reconstruct(points, times=(0, SPAN), x0=STARTS[0], library="poly(2)")
    assert not fit.verdict.times_ok and "uneven_gaps" in [finding.kind for finding in fit.verdict.findings]
