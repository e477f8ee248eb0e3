"""Build the site in _docs/ from the notebooks, with Quarto wherever it can be had."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from site_pages import page_of

ROOT = Path(__file__).parents[1]
KATEX, SYSTEM_KATEX = "katex@0.16.11", Path("/usr/share/javascript/katex")
FALLBACK = (
    "Quarto was not found, and could not be fetched with micromamba, mamba or conda. "
    "So the site is built with smalldocs, which gives plainer pages."
)


def find_quarto() -> list[str] | None:
    """The command that runs Quarto: an installed one, or else conda-forge's, which is kept in build/."""
    if quarto := shutil.which("quarto"):
        return [quarto]
    folder = str(ROOT / "build" / "quarto")
    for tool in filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))):
        create = [
            tool,
            "create",
            "--quiet",
            "--yes",
            "-p",
            folder,
            "--override-channels",
            "-c",
            "conda-forge",
            "quarto",
        ]
        if Path(folder, "conda-meta", "history").exists() or subprocess.run(create).returncode == 0:
            return [tool, "run", "-p", folder, "quarto"]
    return None


def prepare() -> Path:
    """A copy of the notebooks, as pages."""
    site = ROOT / "build" / "site"
    shutil.rmtree(site, ignore_errors=True)
    shutil.copytree(ROOT / "nbs", site, ignore=shutil.ignore_patterns("legacy", "results", ".*"))
    for notebook in site.rglob("*.ipynb"):
        notebook.write_text(page_of(notebook.read_text(encoding="utf-8")), encoding="utf-8")
    return site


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


def cut_network(pages: Path) -> None:
    """Drop the scripts that Quarto adds for notebook widgets, of which there are none. Fail on any other."""
    for page in pages.rglob("*.html"):
        text = page.read_text(encoding="utf-8")
        text = re.sub(r'<script [^>]*src="https://[^"]*(require|jquery)[^"]*"[^>]*></script>', "", text)
        text = re.sub(r"<script[^>]*>define\('jquery'.*?</script>", "", text)
        if remote := re.findall(r'<(?:script|link|img) [^>]*(?:src|href)="(https?://[^"]*)', text):
            sys.exit(f"{page.name} would load {remote[0]}, and so would not work offline.")
        page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    katex, quarto, site = find_katex(), find_quarto(), prepare()
    subprocess.run([*(quarto or ["smalldocs"]), "render", site], check=True)
    ship_katex(katex, site / "_docs")
    cut_network(site / "_docs")
    shutil.rmtree(ROOT / "_docs", ignore_errors=True)
    shutil.move(site / "_docs", ROOT / "_docs")
    print("The site is in _docs/, built with Quarto." if quarto else FALLBACK)
