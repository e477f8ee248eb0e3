"""Turn a source notebook into the notebook that the site shows. Nothing is run."""

import ast
import json
import re

Cell = dict
DIRECTIVE = re.compile(r"^#\| (exporti?|slow)\n", re.MULTILINE)  # nbdev's own, which Quarto does not know
PICTURE = re.compile(r'!\[([^]"]+)\]\([^)]+\)')  # Quarto makes its text a caption, and leaves no alt text


def cell_of(kind: str, text: str) -> Cell:
    return {"cell_type": kind, "metadata": {}, "source": text}


def front_matter(opening: str) -> Cell:
    """The title and the line below it, as Quarto wants them."""
    title, _, rest = opening.removeprefix("# ").partition("\n")
    fields = {"title": title, "subtitle": rest.strip().removeprefix("> ")}
    return cell_of("raw", "\n".join(["---", *(f"{key}: {json.dumps(text)}" for key, text in fields.items()), "---"]))


def heading_for(code: str) -> list[Cell]:
    """A heading that names the functions and classes which an exported cell offers to other modules."""
    kinds = ast.FunctionDef | ast.ClassDef
    names = [node.name for node in ast.parse(code).body if isinstance(node, kinds) and node.name[0] != "_"]
    return [cell_of("markdown", "#### " + ", ".join(f"`{name}`" for name in names))] if names else []


def described(code: str, prose: str) -> str:
    """A figure's cell. Where it has no alt text of its own, the paragraph that introduces it serves."""
    paragraphs = [own for own in prose.split("\n\n") if not own.startswith(("|", "$$", "```"))]
    text = re.sub(r"[`*$#\\\[\]]|\(\S+\.ipynb\S*?\)", "", paragraphs[-1] if paragraphs else "").strip()
    return code if "#| fig-alt:" in code else f"#| fig-alt: {json.dumps(f'A figure for: {text}')}\n{code}"


def page_of(source: str) -> str:
    """The JSON of a page, from that of its notebook."""
    notebook, prose = json.loads(source), ""
    opening, *rest = notebook["cells"]
    cells = [front_matter("".join(opening["source"]))]
    for cell in rest:
        text = "".join(cell["source"])
        if cell["cell_type"] != "code":
            prose, text = text, PICTURE.sub(r'\g<0>{fig-alt="\1"}', text)
        elif text.startswith(("#| hide", "#| default_exp")):
            continue
        elif text.startswith("#| export"):
            cells += heading_for(text)
        elif any("image/png" in output.get("data", {}) for output in cell["outputs"]):
            text = described(text, prose)
        cells.append(cell | {"source": DIRECTIVE.sub("", text)})
    for number, cell in enumerate(cells):
        cell |= {"id": f"cell-{number}", "source": cell["source"].splitlines(keepends=True)}
    return json.dumps(notebook | {"cells": cells})
