import subprocess
import sys

CALLEE = "from udyn.ground.compiling import compiled\n@compiled\ndef inner(x):\n    return {} * x\n"
CALLER = "from callee import compiled, inner\n@compiled\ndef outer(x):\n    return inner(x) + 1\n"
PROBE = "from caller import outer; print(outer(1), len(outer.stats.cache_hits))"


def test_a_kernel_is_cached_until_one_that_it_calls_changes(tmp_path):
    def run():
        return subprocess.check_output([sys.executable, "-B", "-c", PROBE], cwd=tmp_path, text=True).split()

    (tmp_path / "callee.py").write_text(CALLEE.format(2))
    (tmp_path / "caller.py").write_text(CALLER)
    assert (run(), run()) == (["3", "0"], ["3", "1"])
    (tmp_path / "callee.py").write_text(CALLEE.format(5))
    assert run() == ["6", "0"]
