"""A function for each command."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Optional, Union

from . import _values
from ._call import Call, calling
from ._figures import Folder
from ._results import Analysis, Comparison, Experiment, Fit, Rates, Simulation

StrPath = Union[str, "os.PathLike[str]"]
Inputs = Optional[Mapping[str, Any]]


def run(
    model: StrPath,
    *,
    inputs: Inputs = None,
    draws: bool = True,
    out: StrPath | None = None,
    progress: bool = True,
    **keywords: Any,
) -> Fit:
    """Infers a model's evidence and posterior.

    The keywords are the model's inputs, and flags such as ``seed``, ``particles``, ``replicates``,
    ``precision``, ``method``, ``iterations`` and ``chains``. A ``Path`` is read as a data file.
    ``draws=False`` keeps only the summaries. ``out`` is a folder for the report and its figures.
    """
    with calling("run") as call:
        call.keywords(keywords, inputs)
        folder = Folder(out)
        folder.path.mkdir(parents=True, exist_ok=True)
        table = call.scratch / "all.draws.json"
        call.flags(report=folder.report, samples=table if draws else None)
        answer = call.execute(call.model(model), progress)
        return Fit(answer, json.loads(table.read_bytes()) if draws else None, folder)


def analyze(model: StrPath, *, inputs: Inputs = None, terms: bool = False, **keywords: Any) -> Analysis:
    """Finds which weights are aligned. An input with a prior counts as random unless it is given."""
    with calling("analyze") as call:
        call.keywords(keywords, inputs)
        call.flags(terms=terms)
        return Analysis(call.execute(call.model(model), progress=False))


def compare(
    tree: Any,
    models: StrPath | Iterable[StrPath] | Mapping[str, StrPath] | None = None,
    *,
    rho: Any = None,
    simulate: bool = False,
    name: str | None = None,
    inputs: Inputs = None,
    out: StrPath | None = None,
    progress: bool = True,
    **keywords: Any,
) -> Comparison:
    """Finds which diversification model best explains a tree; by default, of all nine.

    ``rho`` is the share of the living species that the tree has, or a file or table of it by clade.
    ``traits`` and ``environment`` take a file or a table, and bring their own models. A dict of
    ``models`` names those that are text. ``name`` is the file name that a tree object stands for, on
    which the random numbers depend. A comparison in the folder ``out`` can be resumed.
    """
    with calling("compare") as call:
        call.keywords(keywords, inputs)
        folder = Folder(out)
        listed = None if models is None else ",".join(_models(call, models))
        call.flags(models=listed, rho=call.sampling(rho), simulate=simulate, out=folder.path)
        return Comparison(call.execute(call.tree(tree, name), progress), folder)


def rates(
    tree: Any,
    model: StrPath,
    *,
    rho: Any = None,
    name: str | None = None,
    inputs: Inputs = None,
    out: StrPath | None = None,
    progress: bool = True,
    **keywords: Any,
) -> Rates:
    """Estimates the rates on each branch of a tree, and paints it. The options are as for ``compare``."""
    with calling("rates") as call:
        call.keywords(keywords, inputs)
        call.flags(model=call.model(model), rho=call.sampling(rho), out=Folder(out).path)
        return Rates(call.execute(call.tree(tree, name), progress))


def simulate(
    model: StrPath,
    age: float,
    *,
    trees: int = 1,
    rho: float | str | None = None,
    inputs: Inputs = None,
    progress: bool = True,
    **keywords: Any,
) -> Simulation:
    """Draws trees of living species whose root has this age. The keywords fix parameters."""
    with calling("simulate") as call:
        call.keywords(keywords, inputs)
        call.flags(age=age, trees=trees, rho=rho)
        return Simulation(call.execute(call.model(model), progress))


def experiment(
    config: StrPath | Mapping[str, Any],
    *,
    out: StrPath | None = None,
    progress: bool = True,
    **flags: Any,
) -> Experiment:
    """Runs a config's cells, or goes on from where they stopped.

    A config file is stored under ``results/`` unless ``out`` is given. A dict has the keys of such a
    file, may hold models' text and objects as ``data``, and is stored only if ``out`` is given.
    """
    with calling("experiment") as call:
        if isinstance(config, Mapping):
            file = call.stage("inline-experiment.json", _values.as_json(_config(call, config)))
        else:
            file = os.fspath(config)
            out = Path("results", Path(file).stem) if out is None else out
        folder = Folder(out)
        call.flags(out=folder.path, **flags)
        return Experiment(call.execute(file, progress), folder)


def _models(call: Call, models: Any) -> list[Any]:
    if isinstance(models, Mapping):
        return [call.model(model, name) for name, model in models.items()]
    listed = [models] if isinstance(models, (str, os.PathLike)) else models
    return [
        {**_camel_case(model), "model": call.model(model["model"])}
        if isinstance(model, Mapping)
        else call.model(model)
        for model in listed
    ]


def _config(call: Call, config: Mapping[str, Any]) -> Any:
    fields = _camel_case(config)
    if "models" in fields:
        fields["models"] = _models(call, fields["models"])
    if "data" in fields:
        fields["data"] = {name: _files(call, name, value) for name, value in fields["data"].items()}
    return _values.plain(fields)


def _files(call: Call, name: str, value: Any) -> list[str]:
    """A list of files or trees gives an input several choices. Any other list is one value."""
    are_choices = isinstance(value, list) and all(
        isinstance(item, (str, os.PathLike)) or _values.is_tree(item) for item in value
    )
    return [call.data(name, item) for item in (value if are_choices else [value])]


def _camel_case(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {re.sub("_(.)", lambda part: part.group(1).upper(), key): value for key, value in fields.items()}
