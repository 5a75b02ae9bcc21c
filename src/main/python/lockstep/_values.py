"""Python's objects as text that Lockstep reads. pandas, NumPy and DendroPy are never imported."""

from __future__ import annotations

import json
import math
import numbers
import sys
from collections.abc import Mapping
from typing import Any

from ._table import Table


def _is(value: object, module: str, name: str) -> bool:
    """An object of a library that is not loaded cannot exist."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_tree(value: object) -> bool:
    return _is(value, "dendropy", "Tree") or _is(value, "dendropy", "TreeList")


def newick(trees: Any) -> str:
    """Quotes every name, so that spaces and underscores stay apart."""
    if _is(trees, "dendropy", "TreeList"):
        return "".join(newick(tree) for tree in trees)
    texts: list[str] = []
    for node in trees.postorder_node_iter():
        children = len(node.child_nodes())
        if children:
            # A named node with one child can be a sampled ancestor.
            text = "(" + ",".join(texts[-children:]) + ")" + (_label(node) if children == 1 else "")
            del texts[-children:]
        else:
            text = _label(node)
        texts.append(text if node.edge.length is None else f"{text}:{float(node.edge.length)!r}")
    return texts[0] + ";\n"


def _label(node: Any) -> str:
    name: str | None = node.label if node.taxon is None else node.taxon.label
    return "'" + name.replace("'", "''") + "'" if name else ""


def plain(value: Any) -> Any:
    """Only None, Booleans, numbers, strings, lists and dicts. A missing value, or NaN, is None."""
    if _is(value, "pandas", "DataFrame"):
        return plain(_records(value))
    if _is(value, "dendropy", "CharacterMatrix"):
        return [{"name": taxon.label, "sequence": value[taxon].symbols_as_string()} for taxon in value]
    if _is(value, "pandas", "Series"):
        if value.index.dtype.kind in "iu":
            return plain(value.tolist())
        _refuse_repeats(value.index)
        return plain(value.to_dict())
    if _is(value, "numpy", "ndarray") or _is(value, "numpy", "generic"):
        return plain(value.tolist())
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return None
    if isinstance(value, (bool, str, int)):
        return value
    if isinstance(value, numbers.Real):
        return None if math.isnan(value) else float(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, range, Table)):
        return [plain(item) for item in value]
    raise TypeError(
        f"Lockstep cannot take a {type(value).__name__} here; "
        "give numbers, strings, lists, dicts or a data frame"
    )


def _records(frame: Any) -> Any:
    """An index that says more than the row's number becomes a column, by default ``name``."""
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(drop=set(frame.index.names) <= set(frame.columns))
    elif frame.index.dtype.kind == "O" and frame.index.nlevels == 1 and "name" not in frame.columns:
        frame = frame.rename_axis("name").reset_index()
    _refuse_repeats(frame.columns)
    return frame.to_dict("records")


def _refuse_repeats(names: Any) -> None:
    if not names.is_unique:
        raise ValueError(f"the name {names[names.duplicated()][0]!r} appears twice")


def as_json(value: Any) -> str:
    """Takes what ``plain`` gives. JSON has no infinity, but a number that is too large reads as one."""
    if isinstance(value, dict):
        return "{" + ",".join(f"{json.dumps(key)}:{as_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(as_json(item) for item in value) + "]"
    if isinstance(value, float) and math.isinf(value):
        return "1e999" if value > 0 else "-1e999"
    return json.dumps(value)
