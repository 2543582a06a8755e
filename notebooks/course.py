"""Runs trustwalk for the notebooks and reads what it writes. There is no mathematics here."""

import functools
import io
import json
import shlex
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import PIL.Image
from IPython.display import Image, display

_scratch = tempfile.TemporaryDirectory(prefix="trustwalk-course-")

# A value in results.json.
Json = float | str | bool | None | list["Json"] | dict[str, "Json"]


@functools.cache
def _program() -> str:
    """The installed trustwalk or, failing that, one built from this checkout."""
    if installed := shutil.which("trustwalk"):
        return installed
    if not shutil.which("go"):
        raise RuntimeError("Neither trustwalk nor go is on the PATH; see the README.")
    checkout = Path(__file__).resolve().parent.parent
    subprocess.run(["go", "build", "-o", _scratch.name, "./cmd/trustwalk"], cwd=checkout, check=True)
    return str(shutil.which("trustwalk", path=_scratch.name))


@dataclass(frozen=True)
class Results:
    """The output folder of one command."""

    folder: Path

    def show(self, *names: str) -> None:
        """Displays the figures with these names."""
        known = sorted(path.stem for path in self.folder.glob("figures/*.png"))
        for name in names:
            if name not in known:
                raise ValueError(f"There is no figure {name!r}; choose from {', '.join(known)}.")
            # Some viewers drop SVG, and a palette keeps a saved notebook small.
            small = io.BytesIO()
            PIL.Image.open(self.folder / "figures" / f"{name}.png").convert("RGB").quantize(96, method=1).save(small, "PNG", optimize=True)
            display(Image(small.getvalue(), width=620))

    def table(self, name: str) -> pd.DataFrame:
        """Reads "trace" of a run, "runs" of a sweep, or "figures/NAME" for a figure's data."""
        return pd.read_csv(self.folder / f"{name}.csv")

    def json(self) -> dict[str, Json]:
        """Reads what --json would have printed."""
        document: dict[str, Json] = json.loads((self.folder / "results.json").read_text(encoding="utf-8"))
        return document

    def _ipython_display_(self) -> None:
        """The command has printed all there is to say."""


def trustwalk(arguments: str, quiet: bool = False) -> Results:
    """Runs `trustwalk ARGUMENTS` with a new output folder, and prints what it prints."""
    folder = Path(tempfile.mkdtemp(dir=_scratch.name))
    done = subprocess.run([_program(), *shlex.split(arguments), "--out", str(folder)], capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in (0, 1):  # 1 is a violated claim, which is a result like any other
        raise RuntimeError(done.stderr.strip())
    if not quiet:
        print("\n".join(line for line in (done.stdout + done.stderr).splitlines() if not line.startswith("Report: ")))
    return Results(folder)
