"""The kinds of finding that neither the mixed problems nor any other test is sure to raise."""

import numpy as np
import pytest

import udyn
from udyn.systems import SYSTEMS, System, snapshot

CIRCLE = System(("x2", "-x1"), (1, 0), 2 * np.pi, "poly(1)")
SPIRAL, DECAY = SYSTEMS["linear2d"], System(("-x1",), (2,), 3)
HASTY = {"matching_warmup": 5, "matching_steps": 10, "identification_warmup": 1, "identification_steps": 2, "polish": 0}

PROBLEMS = {
    "at_bound": (DECAY, {"library": udyn.Equations("x1' = -k*x1", guess={"k": 2}, bounds={"k": (1.02, 3)})}),
    "dropped_terms": (SPIRAL, {"library": ["x1", "x2", "log(x1)"]}),
    "heading": (SPIRAL, {"heading": [0, 1], "library": udyn.Equations("x1' = -a*x1 + 2*x2\nx2' = -2*x1 - a*x2")}),
    "open_cycle": (SPIRAL, {"cycle": True}),
    "single_lap": (CIRCLE, {"heading": [0, -1]}),
    "drift": (SPIRAL, {"method": udyn.SWD(**HASTY)}),
}


@pytest.mark.parametrize("kind", PROBLEMS)
def test_it_fires(kind):
    system, told = PROBLEMS[kind]
    usual = {"times": (0, system.span), "x0": system.x0, "library": "poly(2)"}
    fit = udyn.reconstruct(snapshot(system, 600, noise=0.01).points, **usual | told)
    assert kind in [finding.kind for finding in fit.verdict.findings], fit.verdict


def test_the_papers_method_names_a_cluster_with_two_strands():
    points = snapshot(SPIRAL, 2000, noise=0.2).points
    fit = udyn.reconstruct(points, times=(0, 10), x0=SPIRAL.x0, method=udyn.SWD(segments=12, **HASTY))
    assert "segmentation" in [finding.kind for finding in fit.verdict.findings]
