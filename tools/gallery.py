"""Copy the figures that the gallery and the README show out of the notebooks' stored outputs."""

import base64
import io
import json
import re
from pathlib import Path

from PIL import Image

NBS = Path(__file__).parents[1] / "nbs"


def figures(notebook: Path) -> list[Image.Image]:
    """The stored figures of a notebook, in order."""
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    found = (output.get("data", {}).get("image/png") for cell in cells for output in cell.get("outputs", ()))
    return [Image.open(io.BytesIO(base64.b64decode("".join(own)))) for own in found if own]


def save(figure: Image.Image, path: Path, size: tuple[int, int]) -> None:
    """Write a figure no larger than `size`, in few enough colours to keep the file small."""
    figure.thumbnail(size, Image.Resampling.LANCZOS)
    path.parent.mkdir(exist_ok=True)
    figure.convert("RGB").quantize(128).save(path, optimize=True)


if __name__ == "__main__":
    save(figures(NBS / "index.ipynb")[0], NBS / "images/readme.png", (1200, 400))
    gallery = (NBS / "gallery.ipynb").read_text(encoding="utf-8")
    for name, number in re.findall(r"images/gallery/(\w+)-(\d+)\.png", gallery):
        figure = figures(NBS / "tutorials" / f"{name}.ipynb")[int(number) - 1]
        save(figure, NBS / f"images/gallery/{name}-{number}.png", (640, 320))
