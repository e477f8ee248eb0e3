"""Build the site in _docs/ from the notebooks: with Quarto where it is installed, and else with smalldocs."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from nbdev.serve import proc_nbs

ROOT = Path(__file__).parents[1]


def process() -> Path:
    """Let nbdev add the API entries, on a copy of the notebooks that also shows their exported code."""
    with tempfile.TemporaryDirectory(prefix="build-", dir=ROOT) as folder:
        copy = shutil.copytree(ROOT / "nbs", Path(folder, "nbs"))
        for notebook in copy.rglob("*.ipynb"):
            # nbdev evaluates annotations, so the imports that serve only them must run.
            text = notebook.read_text(encoding="utf-8").replace("if TYPE_CHECKING:", "if True or TYPE_CHECKING:")
            notebook.write_text(text.replace('"#| export\\n"', '"#| exports\\n"'), encoding="utf-8")
        return proc_nbs(path=copy, force=True)


def mend_links(site: Path) -> None:
    """nbdev links to a published address, and by page names that smalldocs ignores. Link to the notebooks instead."""
    pages = {re.sub(r"^\d+[a-z]*_", "", notebook.stem): notebook.name for notebook in site.glob("*.ipynb")}
    for notebook in site.rglob("*.ipynb"):
        up = "../" * (len(notebook.relative_to(site).parts) - 1)
        text = re.sub(r"\[source\]\([^)]*\)\{[^}]*\}", "", notebook.read_text(encoding="utf-8"))
        text = re.sub(r'"output-file: [^"]*",', "", text).replace("if True or TYPE_CHECKING:", "if TYPE_CHECKING:")
        for page, name in pages.items():
            text = text.replace(f"](/{page}.html", f"]({up}{name}")
        notebook.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    site = process()
    mend_links(site)
    subprocess.run([shutil.which("quarto") or "smalldocs", "render", site], check=True)
    shutil.rmtree(ROOT / "_docs", ignore_errors=True)
    shutil.move(site / "_docs", ROOT / "_docs")
