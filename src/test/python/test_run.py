import datetime
import math
import statistics
import sys
from pathlib import Path

import dendropy
import numpy
import pandas
import pytest

import lockstep


def test_a_tree_object_gives_the_command_lines_numbers(tree, command_line):
    fit = lockstep.run("crbd-analytic", tree=tree, rho=2 / 3, lambda_=0.2, seed=2**60 + 1, replicates=2)
    same = command_line(
        f"run crbd-analytic --data tree=clade.tre --param rho={2 / 3} --param lambda=0.2"
        f" --seed {2**60 + 1} --replicates 2"
    )
    assert (fit.log_evidence, fit.log_evidences) == (same["logEvidence"], same["logEvidences"])
    assert fit.posterior["epsilon"].quantiles[0.975] == same["posterior"]["epsilon"]["quantiles"]["0.975"]
    assert fit.summary()["name"] == list(same["posterior"])
    assert f"log evidence {fit.log_evidence:.3f}" in repr(fit)
    assert fit._repr_html_().count("<img") == len(fit.figures) > 0
    assert fit.version == lockstep.__version__


def test_values_and_names_cross_unchanged_in_both_directions():
    names = ["O'Brien's \"bat\" (1), [x]", "Araña 日 $HOME; `id` \\", "<b>a_b c"]
    numbers = [0.1 + 0.2, -1 / 3e300, 5e-324, math.inf, sys.float_info.max]
    tree = dendropy.Tree.get(data="((a:1,b:1):1,c:2);", schema="newick")
    tree.scale_edges(math.pi)
    for leaf, name in zip(tree.leaf_nodes(), names):
        leaf.taxon.label = name
    Path("my tablé.csv").write_text("k,l\n4,5")
    Path("lib.ppl").write_text("function same(x) { x }")
    fit = lockstep.run(
        """import "lib.ppl"
        input tree; input xs; input x; input s; input rows; input m; input seed; input traits; input csv
        {tips: [tree.left.left.name, tree.left.right.name, tree.right.name], age: tree.age, xs: xs, x: same(x),
         s: s, who: rows[1].name, mass: rows[0]."mass [g] (mean)", gap: rows[1]."mass [g] (mean)" == (),
         corner: m[0][2], seed: seed, trait: traits.b, cell: csv[0].k}""",
        tree=tree,
        xs=numbers,
        x=numpy.float64(1 / 3),
        s='-1\n"2"',
        rows=pandas.DataFrame({"mass [g] (mean)": [2.5, None]}, index=names[:2]),
        m=numpy.arange(6).reshape(2, 3),
        traits=pandas.Series({"a": "x", "b": "NaN"}),
        csv=Path("my tablé.csv"),
        inputs={"seed": "007"},
        particles=1,
        engine="batched",
    )
    assert fit.draws[0] == {
        **{f"tips[{i}]": name for i, name in enumerate(names)},
        **{f"xs[{i}]": number for i, number in enumerate(numbers)},
        **dict(age=2 * math.pi, x=1 / 3, s='-1\n"2"', who=names[1], mass=2.5, gap=True),
        **dict(corner=2, seed="007", trait="NaN", cell=4),
    }
    assert fit.posterior["who"].probabilities == {names[1]: 1}
    assert "&lt;b&gt;a_b" in fit._repr_html_() and "<b>a_b" not in fit._repr_html_()


@pytest.mark.filterwarnings("ignore::lockstep.LockstepWarning")
def test_the_draws_of_unequal_runs_have_equal_weights():
    # With one particle in a run, only the evidence tells the posterior, 0.9, from the prior.
    model = "x = flip(); weight(if x then log(9) else 0); {x: x}"
    fit = lockstep.run(model, particles=1, replicates=400, seed=1, engine="batched")
    # The share's standard error is 0.009 from the runs, and at most 0.0125 from resampling.
    assert fit.draws.to_pandas()["x"].mean() == pytest.approx(0.9, abs=4.5 * math.hypot(0.009, 0.0125))


@pytest.mark.filterwarnings("ignore::lockstep.LockstepWarning")
@pytest.mark.parametrize("method", ["pmmh", "mcmc"])
def test_chains_keep_every_draw(method):
    model = "input mu ~ normal(0, 1); observe(normal(mu, 1), 2)"
    fit = lockstep.run(model, method=method, chains=2, iterations=50, warmup=20, seed=1)
    assert sorted(zip(fit.draws[".chain"], fit.draws[".iteration"])) == [(c, i) for c in (1, 2) for i in range(1, 51)]
    assert statistics.mean(fit.draws["mu"]) == pytest.approx(fit.posterior["mu"].mean)
    assert fit.log_evidence is None and fit.posterior["mu"].r_hat > 0


def test_analyze_lists_the_weights_of_a_file():
    Path("crb").write_text("weight(1)\nif flip() then weight(2)")
    assert lockstep.analyze(Path("crb")).weights["alignment"] == ["aligned", "dynamic"]


def test_what_cannot_be_passed_is_refused_before_java_starts():
    with pytest.raises(TypeError, match="cannot take a date"):
        lockstep.run("crb", when=datetime.date.min)
    with pytest.raises(lockstep.InputError, match="particles takes one value"):
        lockstep.run("crb", particles=[1, 2])
    with pytest.raises(ValueError, match="'a' appears twice"):
        lockstep.run("crb", x=pandas.Series([1, 2], index=["a", "a"]))
    with pytest.raises(TypeError, match="a tree is a path"):
        lockstep.compare(1)
    with pytest.raises(lockstep.LockstepError, match="lambda"):
        lockstep.compare("clade.tre", lambda_=[1, 2])
