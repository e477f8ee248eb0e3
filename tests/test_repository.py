import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml
from numpy.testing import assert_allclose

ROOT = Path(__file__).parents[1]


def modules(root):
    return {path.relative_to(root): path.read_text(encoding="utf-8") for path in (root / "udyn").rglob("*.py")}


def test_the_package_is_exactly_what_the_notebooks_export(tmp_path):
    shutil.copytree(ROOT / "nbs", tmp_path / "nbs")
    shutil.copy(ROOT / "settings.ini", tmp_path)
    subprocess.run([Path(sys.executable).with_name("nbdev_export")], cwd=tmp_path, check=True)
    assert modules(ROOT) == modules(tmp_path), "run `make export`"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    "A folder with the wheel unpacked in it, built from a copy of the sources."
    source, site = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("site")
    shutil.copytree(ROOT / "udyn", source / "udyn", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("setup.py", "settings.ini", "pyproject.toml", "MANIFEST.in", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", "--skip-dependency-check"],
        cwd=source,
        check=True,
        capture_output=True,
    )
    zipfile.ZipFile(next(source.glob("dist/*.whl"))).extractall(site)
    return site


@pytest.mark.slow
def test_the_wheel_runs_the_demo_without_development_tools_or_a_place_to_cache(installed, tmp_path):
    # Files where the cache folders would go make the install read-only, even for root.
    for blocked in (*(init.with_name("__pycache__") for init in installed.rglob("__init__.py")), tmp_path / "home"):
        blocked.touch()
    # Modules that refuse to load stand for absent ones. A None in sys.modules would not: scipy takes that for torch.
    for absent in ("nbdev", "fastcore", "torch"):
        (tmp_path / f"{absent}.py").write_text(
            "raise ModuleNotFoundError(f'No module named {__name__!r}', name=__name__)"
        )
    script = (
        f"import sys, udyn.cli;assert udyn.__file__.startswith({str(installed)!r}); sys.exit(udyn.cli.main(['demo']))"
    )
    home = {name: str(tmp_path / "home") for name in ("HOME", "XDG_CACHE_HOME")}
    environment = os.environ | home | {"PYTHONPATH": str(installed)}
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "x1*x3" in run.stdout and "compiling" in run.stderr and (tmp_path / "udyn-demo.png").exists()
    assert (installed / "udyn" / "py.typed").exists() and modules(installed).keys() == modules(ROOT).keys()


def test_the_readme_example_runs_and_prints_what_it_shows(capsys):
    code, shown = re.search(
        r"```python\n(.*?)```\s*```text\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S
    ).groups()
    exec(code, {})
    printed, number = capsys.readouterr().out, r"-?\d+\.?\d*"
    assert re.sub(number, "", printed) == re.sub(number, "", shown)
    assert_allclose(*(list(map(float, re.findall(number, text))) for text in (printed, shown)), rtol=0.02)


def test_every_notebook_but_the_frozen_ones_is_in_the_sidebar():
    listed = re.findall(r"[\w/]+\.ipynb", (ROOT / "_quarto.yml").read_text())
    found = [path.relative_to(ROOT / "nbs").as_posix() for path in (ROOT / "nbs").glob("**/[!.]*.ipynb")]
    assert sorted(listed) == sorted(name for name in found if not re.search(r"^legacy/|\.ipynb_checkpoints", name))
    assert "!legacy/" in yaml.safe_load((ROOT / "_quarto.yml").read_text())["project"]["render"]


def repeated_keys(node):
    if isinstance(node, yaml.ScalarNode):
        return []
    if isinstance(node, yaml.SequenceNode):
        return [key for child in node.value for key in repeated_keys(child)]
    keys = [key.value for key, _ in node.value]
    return [key for key in keys if keys.count(key) > 1] + [k for _, child in node.value for k in repeated_keys(child)]


@pytest.mark.parametrize("path", [ROOT / "_quarto.yml", *ROOT.glob(".github/workflows/*.yml")], ids=lambda p: p.name)
def test_no_settings_file_repeats_a_key(path):
    "PyYAML lets a repeated key pass, where Quarto and GitHub refuse the file."
    assert repeated_keys(yaml.compose(path.read_text(encoding="utf-8"))) == []


def test_every_alt_text_is_one_that_quarto_can_read():
    cells = (cell for path in (ROOT / "nbs").glob("**/[!.]*.ipynb") for cell in json.loads(path.read_bytes())["cells"])
    lines = [line[3:] for cell in cells for line in cell["source"] if line.startswith("#| fig-alt")]
    assert lines and all(isinstance(yaml.safe_load(line)["fig-alt"], str) for line in lines)
