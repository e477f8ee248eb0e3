"""The few fits that `make test` runs on the oldest libraries. Between them they use every graph routine."""

import numpy as np

import udyn
from udyn import cli
from udyn.metrics import e_time
from udyn.systems import System, snapshot


def test_the_demo(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["demo"]) == 0 and "x1*x3" in capsys.readouterr().out


def test_close_turns_with_no_noise():
    seen = snapshot(System(("x2", "-x1 - 0.01*x2"), (1, 0), 50), 10_000)
    assert e_time(udyn.reconstruct(seen.points, times=seen.law, x0=[1, 0]).times, seen.times) < 0.01


def test_a_cloud_that_branches():
    rng = np.random.default_rng(1)
    arms = np.array([[0, -1], [0.8, 0.7], [-0.8, 0.7]])[rng.integers(3, size=1000)]
    fork = arms * rng.uniform(size=(1000, 1)) + rng.normal(0, 0.02, (1000, 2))
    assert "branches" in str(udyn.reconstruct(fork, times=(0, 1), x0=[0, -1], method=udyn.Likelihood(starts=2)))
