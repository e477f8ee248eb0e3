import ast
import json
import re
from pathlib import Path

import pytest

import udyn
from udyn._released import new_name

NBS = Path(__file__).parents[1] / "nbs"


def code_of(notebook):
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def rank(notebook):
    "The number of its folder. Frozen code stands after the engine, and before the files and the entry points."
    folder = notebook.relative_to(NBS).parts[0]
    return 6.5 if folder == "legacy" else int(folder[0])


LEGACY = sorted([*NBS.glob("legacy/*.ipynb"), *NBS.glob("legacy/[!.]*/*.ipynb")])
CHAPTERS = {path: code_of(path) for path in [*sorted(NBS.glob("[0-9]_*/*.ipynb")), *LEGACY]}
RANK_OF = {
    f"udyn.{match[1]}": rank(path)
    for path, code in CHAPTERS.items()
    if (match := re.search(r"#\| default_exp (\S+)", code))
}


def imports(code):
    "Each module of udyn that `code` imports from, with the name that it takes."
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "udyn":
            for name in (alias.name for alias in node.names):
                yield (f"{node.module}.{name}", "") if f"{node.module}.{name}" in RANK_OF else (node.module, name)


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_chapter_imports_only_shared_names_from_folders_up_to_its_own(path):
    for module, name in imports(CHAPTERS[path]):
        today = new_name(module.removeprefix("udyn."))
        assert RANK_OF[f"udyn.{today}" if today else module] <= rank(path) and not name.startswith("_"), (module, name)


@pytest.mark.parametrize("path", LEGACY, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_frozen_notebook_only_exports_and_is_never_run(path):
    title, *cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    assert "- skip_exec: true" in title["source"] and "#| default_exp legacy." in CHAPTERS[path]
    assert all(cell["source"][0].startswith(("#| export", "#| default_exp")) and not cell["outputs"] for cell in cells)


def test_the_top_of_the_package_stays_small():
    assert sum(path.is_file() for path in Path(udyn.__file__).parent.iterdir()) <= 18


def test_the_reference_has_every_public_name():
    headings = " ".join(re.findall(r"#+ .*`.*", (NBS / "reference.ipynb").read_text(encoding="utf-8")))
    modules = ("tl", "pl", "datasets", "laws", "systems", "metrics", "cli")
    names = [f"{module}.{name}" for module in modules for name in getattr(udyn, module).__all__]
    names += [name for name in [*udyn.__all__, *dir(udyn.Reconstruction)] if name not in modules and name[0] != "_"]
    internal = {
        "projection",
        "seed",
        "layout",
        "groups",
        "representation",
        "calendar",
    }  # a saved file needs these
    assert [name for name in names if f"`{name}`" not in headings and name not in internal] == []


@pytest.mark.parametrize(
    "page", [NBS.parent / "README.md", *sorted(NBS.glob("**/[!.]*.ipynb"))], ids=lambda page: page.stem
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([\w./]+\.(?:ipynb|png|svg))\)", page.read_text(encoding="utf-8"))
    assert ".ipynb_checkpoints" in page.parts or all((page.parent / link).exists() for link in links)
