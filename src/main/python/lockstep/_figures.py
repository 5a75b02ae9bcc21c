"""The figures that a command draws."""

from __future__ import annotations

import atexit
import base64
import html
import os
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from ._call import calling


@dataclass(frozen=True)
class Figure:
    """An SVG drawing, which a notebook shows."""

    name: str
    svg: str = field(repr=False)

    @classmethod
    def read(cls, name: str, file: Path) -> Figure:
        return cls(name, file.read_text(encoding="utf-8"))

    def save(
        self,
        file: str | os.PathLike[str],
        *,
        width: float | str | None = None,
        title: bool = True,
        dpi: int | None = None,
    ) -> None:
        """As SVG, or as PDF or PNG if the file ends so. ``width`` is in millimetres, or text such as "3.5in"."""
        if width is None and title and Path(file).suffix.lower() not in (".pdf", ".png"):
            Path(file).write_text(self.svg, encoding="utf-8")
            return
        with calling("figure") as call:
            call.flags(out=Path(file), width=width, no_title=not title, dpi=dpi)
            call.execute(call.stage("inline-figure.svg", self.svg), progress=False)

    def _repr_html_(self) -> str:
        # As an image, its styles and ids cannot clash with those of the notebook's other figures.
        data = base64.b64encode(self.svg.encode("utf-8")).decode("ascii")
        return f'<img alt="{html.escape(self.name)}" src="data:image/svg+xml;base64,{data}">'


class Folder:
    """Where a command writes its report: the user's choice, or else one that lasts until exit."""

    def __init__(self, out: str | os.PathLike[str] | None) -> None:
        if out is None:
            out = tempfile.mkdtemp(prefix="lockstep-")
            atexit.register(shutil.rmtree, out, ignore_errors=True)
        self.path = Path(out).absolute()
        self.report = self.path / "report.html"
        self._before = self._drawings()

    def _drawings(self) -> set[tuple[int, Path]]:
        return {(file.stat().st_mtime_ns, file) for file in self.path.glob("*.svg")}

    def figures(self) -> dict[str, Figure]:
        """Those drawn since the folder was chosen, in the order of drawing."""
        drawn = sorted(self._drawings() - self._before)
        return {file.stem: Figure.read(file.stem, file) for _, file in drawn}
