"""Builds one command's arguments, and the scratch files that they name."""

from __future__ import annotations

import keyword
import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from . import _java, _values


class Call:
    """Java reads a staged file as if it were in the working folder."""

    def __init__(self, command: str, scratch: Path) -> None:
        self.scratch = scratch
        self._command = command
        self._flags: list[Any] = ["--json"]
        (scratch / "files").mkdir()

    def execute(self, subject: str, progress: bool) -> dict[str, Any]:
        return _java.execute(self.scratch, [self._command, *self._flags, "--", subject], progress)

    def flags(self, **flags: Any) -> None:
        for name, given in flags.items():
            flag = "--" + name.replace("_", "-")
            value = os.fspath(given) if isinstance(given, os.PathLike) else _values.plain(given)
            if isinstance(value, (list, dict)) or (value is None and given is not None):
                raise TypeError(f"{name} takes one value, but got {given!r}")
            if value is True:
                self._flags.append(flag)
            elif isinstance(value, float) and value.is_integer():
                self._flags.append(f"{flag}={int(value)}")
            elif value is not None and value is not False:
                self._flags.append(f"{flag}={value}")

    def keywords(self, keywords: Mapping[str, Any], inputs: Mapping[str, Any] | None) -> None:
        for name, value in keywords.items():
            is_escaped = name.endswith("_") and keyword.iskeyword(name[:-1])
            self._flags.append(self._keyword(name[:-1] if is_escaped else name, value))
        for name, value in (inputs or {}).items():
            given = self._keyword(name, value)
            self.flags(**{"data" if given["isFile"] else "param": f"{name}={given['value']}"})

    def _keyword(self, name: str, value: Any) -> dict[str, Any]:
        """Java knows whether it is a flag or an input."""
        is_data = (
            isinstance(value, os.PathLike)
            or _values.is_tree(value)
            or (name == "tree" and isinstance(value, str))
        )
        if not is_data:
            value = _values.plain(value)
        is_file = is_data or not isinstance(value, (str, int, float))
        # Double quotes keep a string from being read as a number.
        text = self.data(name, value) if is_file else f'"{value}"' if isinstance(value, str) else str(value)
        return {"keyword": name, "value": text, "isFile": is_file, "isAbsent": value is None}

    def data(self, input_name: str, value: Any) -> str:
        """The file of an input's value."""
        stem = "inline-" + re.sub(r"\W", "_", input_name, flags=re.ASCII)
        if _values.is_tree(value) or isinstance(value, (str, os.PathLike)):
            return self._tree_or_path(value, stem + ".nwk")
        return self.stage(stem + ".json", _values.as_json(_values.plain(value)))

    def sampling(self, rho: Any) -> Any:
        """A table of sampling by clade goes in a file."""
        is_table = not isinstance(rho, os.PathLike) and isinstance(_values.plain(rho), list)
        return self.data("rho", rho) if is_table else rho

    def tree(self, tree: Any, name: str | None) -> str:
        if not (_values.is_tree(tree) or isinstance(tree, (str, os.PathLike))):
            raise TypeError(f"a tree is a path, Newick text or a DendroPy tree, not {type(tree).__name__}")
        return self._tree_or_path(tree, name or "inline-tree.nwk")

    def _tree_or_path(self, value: Any, name: str) -> str:
        if _values.is_tree(value):
            return self.stage(name, _values.newick(value))
        if isinstance(value, str) and re.match(r"\s*[(\[#]", value) and not os.path.exists(value):
            return self.stage(name, value)
        return str(os.fspath(value))

    def model(self, model: str | os.PathLike[str], name: str = "inline-model") -> str:
        if not isinstance(model, str):
            # A bare name would mean the bundled model.
            path = os.fspath(model)
            return os.path.join(".", path) if re.fullmatch("[a-z0-9-]+", path) else path
        is_name = re.fullmatch(r"[\w./\\:~-]+|.*\.ppl", model) or os.path.exists(model)
        return model if is_name else self.stage(name + ".ppl", model)

    def stage(self, name: str, text: str) -> str:
        if Path(name).name != name:
            raise ValueError(f"the name {name!r} must not have a folder")
        file = self.scratch / "files" / name
        while file.exists():
            file = file.with_stem(file.stem + "_")
        file.write_bytes(text.encode("utf-8"))
        return file.name


@contextmanager
def calling(command: str) -> Iterator[Call]:
    with tempfile.TemporaryDirectory(prefix="lockstep-") as scratch:
        yield Call(command, Path(scratch))
