"""What the commands return. Every number is the command line's; nothing is computed here."""

from __future__ import annotations

import html
from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._figures import Figure, Folder
from ._table import Table, snake_case

Json = dict[str, Any]


@dataclass(frozen=True)
class Marginal:
    """One quantity's posterior. A string has only ``probabilities``.

    ``worth`` is the number of independent draws that SMC's are worth. Chains have ``ess`` and ``r_hat``.
    """

    mean: float | None
    sd: float | None
    quantiles: dict[float, float]
    probabilities: dict[str, float]
    worth: float | None
    ess: float | None
    r_hat: float | None


def _posterior(json: Json) -> dict[str, Marginal]:
    return {
        name: Marginal(
            fields.get("mean"),
            fields.get("sd"),
            {float(level): value for level, value in fields.get("quantiles", {}).items()},
            fields.get("probabilities", {}),
            fields.get("worth"),
            fields.get("ess"),
            fields.get("rHat"),
        )
        for name, fields in json.get("posterior", {}).items()
    }


def _summary(json: Json) -> Table:
    rows = []
    for name, fields in json.get("posterior", {}).items():
        levels = {f"q{100 * float(level):g}": x for level, x in fields.get("quantiles", {}).items()}
        if "probabilities" in fields:
            rows += [{"name": f"{name} = {text}", "mean": p} for text, p in fields["probabilities"].items()]
        else:
            rows.append({"name": name, "mean": None, "sd": None, **levels, **fields})
    return Table.of(rows)


def _dendropy(kind: str, newick: str) -> Any:
    import dendropy

    return getattr(dendropy, kind).get(
        data=newick,
        schema="newick",
        rooting="force-rooted",
        preserve_underscores=True,
        case_sensitive_taxon_labels=True,
        taxon_namespace=dendropy.TaxonNamespace(is_case_sensitive=True),
    )


def _with_plain_names(table: Table) -> Table:
    """A bundled model is shown without the ending of its computed form, unless both forms are there."""
    names = table["model"]
    plain = [name.removesuffix("-analytic") for name in names]
    return Table({**table.columns, "model": [name if short in names else short for name, short in zip(names, plain)]})


class _Result(ABC):
    """``json`` is all that the command printed. Its fields are attributes too, in snake case."""

    def __init__(self, json: Json) -> None:
        self.json = json
        self.warnings: list[str] = json.get("warnings", [])
        self.figures: dict[str, Figure] = {}

    def __getattr__(self, name: str) -> Any:
        for key, value in vars(self).get("json", {}).items():
            if snake_case(key) == name:
                return value
        raise AttributeError(f"this {type(self).__name__} has no {name!r}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *map(snake_case, self.json)]

    @abstractmethod
    def _overview(self) -> tuple[str, Table]:
        """A headline and a table."""

    def __repr__(self) -> str:
        headline, table = self._overview()
        return "\n".join([headline, repr(table), *(f"warning: {text}" for text in self.warnings)]).strip()

    def _repr_html_(self) -> str:
        headline, table = self._overview()
        return "".join(
            [
                f"<p>{html.escape(headline)}</p>",
                table._repr_html_(),
                *(f"<p><b>Warning:</b> {html.escape(text)}</p>" for text in self.warnings),
                *(figure._repr_html_() for figure in self.figures.values()),
            ]
        )


class Fit(_Result):
    """A model's evidence and posterior. Chains give no evidence. The ``draws`` have equal weights."""

    def __init__(self, json: Json, draws: Json | None, folder: Folder) -> None:
        super().__init__(json)
        self.log_evidence: float | None = json.get("logEvidence")
        self.standard_error: float | None = json.get("standardError")
        self.posterior = _posterior(json)
        self.draws = None if draws is None else _draws(draws)
        self.figures = folder.figures()
        self.report = folder.report

    def summary(self) -> Table:
        """The posterior, with a row for each number and for each value of a string."""
        return _summary(self.json)

    def _overview(self) -> tuple[str, Table]:
        headline = f"{self.model}, method {self.method}, seed {self.seed}"
        if self.log_evidence is not None:
            headline += f": log evidence {self.log_evidence:.3f}"
        if self.standard_error is not None and self.standard_error >= 0:
            headline += f", standard error {self.standard_error:.2g}"
        return headline, self.summary()


def _draws(table: Json) -> Table:
    columns = {}
    for index, (name, kind) in enumerate(table["columns"].items()):
        cells = [row[index] for row in table["rows"]]
        is_number = kind == "number"
        columns[name] = [float(cell) if is_number and isinstance(cell, str) else cell for cell in cells]
    return Table(columns)


class Analysis(_Result):
    """Which of a model's weights are aligned, and why the others are not."""

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self.weights = Table.of(json["weights"] + json["importedWeights"])

    def _overview(self) -> tuple[str, Table]:
        return f"Weights under the {self.analysis} analysis", self.weights


class Comparison(_Result):
    """The ``models``, best first, and for each its posterior.

    With ``sample_trees`` those are for the first tree alone. ``over_trees`` then has a row for each
    model, and ``comparisons`` one for each model on each tree.
    """

    def __init__(self, json: Json, folder: Folder) -> None:
        super().__init__(json)
        self.models = Table.of(json["models"])
        self.posteriors = {model["model"]: _posterior(model) for model in json["models"]}
        is_sample = "overTrees" in json
        self.over_trees = Table.of(json["overTrees"]["models"]) if is_sample else None
        rows = ({"tree": one["tree"], **model} for one in json.get("comparisons", ()) for model in one["models"])
        self.comparisons = Table.of(rows) if is_sample else None
        self.figures = folder.figures()
        self.report = folder.report

    def _overview(self) -> tuple[str, Table]:
        if self.over_trees is not None:
            return f"Models over a sample of trees (seed {self.seed})", _with_plain_names(self.over_trees)
        table = self.models.select(
            "model", "log_evidence", "standard_error", "log_bayes_factor", "probability", "verdict"
        )
        verdict = self.json["trait"]["verdict"] + "\n" if "trait" in self.json else ""
        return f"{verdict}Models, best first (seed {self.seed})", _with_plain_names(table)


class Experiment(_Result):
    """The pooled figures of an experiment's ``cells``, and each one's posterior by its id."""

    def __init__(self, json: Json, folder: Folder) -> None:
        super().__init__(json)
        self.cells = Table.of(json["cells"])
        self.posteriors = {cell["cell"]: _posterior(cell) for cell in json["cells"]}
        self.figures = folder.figures()
        self.report = folder.report

    def _overview(self) -> tuple[str, Table]:
        return self.title, self.cells.select(
            "model", "inputs", "method", "particles", "runs", "failed", "log_evidence", "standard_error"
        )


class Rates(_Result):
    """Rates at the ``tips``, on the ``branches`` and ``through_time``, and the painted trees."""

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self.posterior = _posterior(json)
        self.tips = Table.of(json["tips"])
        self.branches = Table.of(json["branches"])
        self.through_time = Table.of(json["throughTime"])
        self.states = Table.of(json.get("states", ()))
        self.clades = Table.of(json.get("clades", ()))
        self.figures = {name: Figure.read(name, Path(file)) for name, file in json["figures"].items()}
        self.report = Path(json["report"])

    def summary(self) -> Table:
        """The posterior of the model's parameters."""
        return _summary(self.json)

    def to_dendropy(self) -> Any:
        """The tree. The node below each branch has that branch's row as its annotations."""
        tree = _dendropy("Tree", self.newick)
        rows = {(row["first_tip"], row["last_tip"]): row for row in self.branches}
        spans = {leaf: (number, number) for number, leaf in enumerate(tree.leaf_node_iter(), 1)}
        for node in tree.postorder_node_iter():
            children = node.child_nodes()
            if children:
                spans[node] = (spans[children[0]][0], spans[children[-1]][1])
            for name, value in rows.get(spans[node], {}).items():
                node.annotations.add_new(name, value)
        return tree

    def _overview(self) -> tuple[str, Table]:
        return f"Rates under {self.model} on {len(self.tips)} tips (seed {self.seed})", self.summary()


class Simulation(_Result):
    """Simulated ``trees``, as Newick text, and the ``parameters`` of each."""

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self.trees: list[str] = json["trees"]
        drawn = json["parameters"]
        self.parameters = Table({name: [row[name] for row in drawn] for name in drawn[0]})

    def to_dendropy(self) -> Any:
        """A ``TreeList``."""
        return _dendropy("TreeList", "\n".join(self.trees))

    def _overview(self) -> tuple[str, Table]:
        starts = [tree if len(tree) <= 70 else tree[:67] + "..." for tree in self.trees]
        return f"Trees simulated from {self.model} (seed {self.seed})", Table({"newick": starts})
