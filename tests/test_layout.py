import ast
import json
import re
from pathlib import Path

import pytest

import udyn
from udyn._released import new_name

NBS = Path(__file__).parents[1] / "nbs"


def code_of(notebook, opening=""):
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    sources = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    return "\n".join(source for source in sources if source.startswith(opening))


def rank(notebook):
    "The number of its folder. Frozen code stands last, so nothing can import it."
    folder = notebook.relative_to(NBS).parts[0]
    return 10 if folder == "legacy" else int(folder[0])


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
def test_a_chapter_exports_only_from_folders_up_to_its_own(path):
    "So initialisers cannot call the search, and neither can read a check."
    assert [module for module, _ in imports(code_of(path, "#| export")) if RANK_OF[module] > rank(path)] == []


@pytest.mark.parametrize(
    "path", sorted({*NBS.glob("*.ipynb"), *NBS.glob("[!l.]*/*.ipynb")}), ids=lambda path: path.stem
)
def test_no_page_uses_frozen_code_or_a_private_name(path):
    for module, name in imports(code_of(path)) if path.stem != "23_released" else ():
        assert not (new_name(module.removeprefix("udyn.")) or ".legacy" in module or name.startswith("_")), module


def engine(*folders):
    return {path: code_of(path, "#| export") for path in CHAPTERS if rank(path) in folders}


def test_nothing_before_the_checks_knows_of_findings():
    assert [
        path for path, code in engine(2, 3, 4, 5).items() if re.search(r"\b(Finding|Verdict|findings)\b", code)
    ] == []


def test_no_check_searches_or_chooses():
    choosers = re.compile(r"\b(search|best_of|fit|with_best_\w+|with_rivals)\(")
    assert [path.stem for path, code in engine(6).items() if choosers.search(code)] == ["14_pipeline"]


def test_only_the_cache_itself_looks_at_what_is_cached():
    peeking = re.compile(r"__dict__|vars\(|WeakKey")
    assert [path.stem for path, code in engine(2, 3, 4, 5, 6).items() if peeking.search(code)] == ["04_samples"]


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
        "offsets",
        "kept",
        "arms",
        "contrasts",
    }  # a saved file needs these
    assert [name for name in names if f"`{name}`" not in headings and name not in internal] == []


@pytest.mark.parametrize(
    "page", [NBS.parent / "README.md", *sorted(NBS.glob("**/[!.]*.ipynb"))], ids=lambda page: page.stem
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([\w./]+\.(?:ipynb|png|svg))\)", page.read_text(encoding="utf-8"))
    assert ".ipynb_checkpoints" in page.parts or all((page.parent / link).exists() for link in links)
