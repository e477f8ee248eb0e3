import subprocess
import sys

import numpy as np
import pytest

import udyn
from udyn.ground.compiling import signature_of
from udyn.use.warming import kernels

CALLEE = "from udyn.ground.compiling import compiled\n@compiled\ndef inner(x):\n    return {} * x\n"
CALLER = "from callee import compiled, inner\n@compiled\ndef outer(x):\n    return inner(x) + 1\n"
PROBE = "from caller import outer; print(outer(1), len(outer.stats.cache_hits))"


@pytest.mark.slow
def test_a_kernel_is_cached_until_one_that_it_calls_changes(tmp_path):
    def run():
        return subprocess.check_output([sys.executable, "-B", "-c", PROBE], cwd=tmp_path, text=True).split()

    (tmp_path / "callee.py").write_text(CALLEE.format(2))
    (tmp_path / "caller.py").write_text(CALLER)
    assert (run(), run()) == (["3", "0"], ["3", "1"])
    (tmp_path / "callee.py").write_text(CALLEE.format(5))
    assert run() == ["6", "0"]


def test_each_kernel_is_called_with_the_types_that_are_compiled_ahead():
    t = np.random.default_rng(0).uniform(0, 6, 300)
    points = np.exp(-t / 5)[:, None] * np.c_[np.cos(t), np.sin(t)]
    points += np.random.default_rng(1).normal(0, 0.02, points.shape)
    for own in (points, np.asfortranarray(points), points.astype(np.float32)):
        udyn.reconstruct(own, times=(0, 6), x0=[1, 0]).predict(own[::2])
    called = [kernel for kernel in kernels() if kernel.signatures]
    assert len(called) > 15
    assert [kernel for kernel in called if signature_of(kernel) not in kernel.signatures] == []
