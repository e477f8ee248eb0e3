"""Build the site in _docs/ from the notebooks: with Quarto where it is installed, and else with smalldocs."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from nbdev.serve import proc_nbs

ROOT = Path(__file__).parents[1]
KATEX, SYSTEM_KATEX = "katex@0.16.11", Path("/usr/share/javascript/katex")


def with_classes_declared(text: str) -> str:
    """The notebook with a hidden cell that names its classes, since an annotation may name one that comes later."""
    notebook = json.loads(text)
    source = "#| exporti\n" + "\n".join(f"class {name}: ..." for name in re.findall(r'"class (\w+)[:(]', text))
    notebook["cells"].insert(1, {"cell_type": "code", "metadata": {}, "outputs": [], "source": source})
    return json.dumps(notebook)


def process() -> Path:
    """Let nbdev add the API entries, on a copy of the notebooks that also shows their exported code."""
    with tempfile.TemporaryDirectory(prefix="build-", dir=ROOT) as folder:
        copy = shutil.copytree(ROOT / "nbs", Path(folder, "nbs"), ignore=shutil.ignore_patterns("legacy"))
        for notebook in copy.rglob("*.ipynb"):
            # nbdev evaluates annotations, so the imports that serve only them must run.
            text = notebook.read_text(encoding="utf-8").replace("if TYPE_CHECKING:", "if True or TYPE_CHECKING:")
            text = text.replace('"#| export\\n"', '"#| exports\\n"').replace('"#| exporti\\n"', '"#| exec_doc\\n"')
            notebook.write_text(with_classes_declared(text), encoding="utf-8")
        return proc_nbs(path=copy, force=True)


def mend_links(site: Path) -> None:
    """nbdev links to a published address, and by page names that smalldocs ignores. Link to the notebooks instead."""
    paths = [notebook.relative_to(site).as_posix() for notebook in site.rglob("*.ipynb")]
    pages = {re.sub(r"\d+_(\w+)\.ipynb$", r"\1", path): path for path in paths}
    for notebook in site.rglob("*.ipynb"):
        up = "../" * (len(notebook.relative_to(site).parts) - 1)
        text = re.sub(r"\[source\]\([^)]*\)\{[^}]*\}", "", notebook.read_text(encoding="utf-8"))
        text = re.sub(r'"output-file: [^"]*",', "", text).replace("if True or TYPE_CHECKING:", "if TYPE_CHECKING:")
        text = re.sub(r"(?<=[a-z])_[0-9a-f]{12}\b", "", text)  # a kernel's name carries its fingerprint
        text = re.sub(r"\[([^][]*)\]\(/legacy/[^)]*\)", r"\1", text)  # frozen code has no page
        for page, name in pages.items():
            text = text.replace(f"](/{page}.html", f"]({up}{name}")
        notebook.write_text(text, encoding="utf-8")


def find_katex() -> Path:
    """The folder of KaTeX's files: Debian's if it is installed, and else from npm."""
    if (SYSTEM_KATEX / "katex.min.js").exists():
        return SYSTEM_KATEX
    if not (npm := shutil.which("npm")):
        sys.exit("The site needs KaTeX. Install npm, or Debian's libjs-katex.")
    folder = ROOT / "build" / "katex"
    subprocess.run(
        [npm, "install", "--silent", "--no-audit", "--ignore-scripts", "--prefix", folder, KATEX], check=True
    )
    return folder / "node_modules" / "katex" / "dist"


def ship_katex(katex: Path, pages: Path) -> None:
    """Copy KaTeX into the site and point the pages at it, so that mathematics is typeset offline."""
    wanted = [katex / name for name in ("katex.min.js", "katex.min.css", "contrib/auto-render.min.js")]
    for source in [*wanted, *(katex / "fonts").glob("*.woff2")]:
        copy = pages / "katex" / source.relative_to(katex)
        copy.parent.mkdir(parents=True, exist_ok=True)
        plain = source.with_name(source.name.replace(".min", ""))  # Debian ships some files only in this form
        shutil.copy(source if source.exists() else plain, copy)
    for licence in (katex.parent / "LICENSE", Path("/usr/share/doc/libjs-katex/copyright")):
        if licence.exists():
            shutil.copy(licence, pages / "katex" / "LICENSE")
    for page in pages.rglob("*.html"):
        up = "../" * (len(page.relative_to(pages).parts) - 1)
        text = re.sub(r'https://[^"]*/katex@[^/"]*/dist', f"{up}katex", page.read_text(encoding="utf-8"))
        page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    katex, site = find_katex(), process()
    mend_links(site)
    subprocess.run([shutil.which("quarto") or "smalldocs", "render", site], check=True)
    ship_katex(katex, site / "_docs")
    shutil.rmtree(ROOT / "_docs", ignore_errors=True)
    shutil.move(site / "_docs", ROOT / "_docs")
