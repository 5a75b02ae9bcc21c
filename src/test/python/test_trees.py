import math
from pathlib import Path

import dendropy
import pytest

import lockstep


def test_a_comparison_of_a_tree_object_is_the_command_lines(tree, command_line):
    ranking = lockstep.compare(tree, ["crb", "crbd"], rho="8/10", name="clade.tre", seed=3)
    same = command_line("compare clade.tre --models crb,crbd --rho 0.8 --seed 3")["models"]
    assert ranking.models["log_evidence"] == [model["logEvidence"] for model in same]
    assert list(ranking.posteriors) == [model["model"] for model in same]
    assert ranking.report.exists() and "best" in repr(ranking)
    assert ranking._repr_html_().count("<img") == len(ranking.figures) > 0


@pytest.mark.filterwarnings("ignore::lockstep.LockstepWarning")
def test_a_comparison_over_a_sample_of_trees_shows_the_whole_sample():
    trees = dendropy.TreeList.get(data=Path("clade.tre").read_text() + "((a:1,b:1):1,c:2);", schema="newick")
    ranking = lockstep.compare(trees, ["crb", "crbd"], sample_trees=2, burn_in=0)
    assert sum(ranking.over_trees["times_first"]) == 2
    assert ranking.comparisons["tree"] == [1, 1, 2, 2]
    assert "times_first" in repr(ranking)


def test_rates_are_the_command_lines_and_reach_the_right_branches(tree, command_line):
    painted = lockstep.rates(tree, "tdb", rho=0.8, z=-0.2, seed=1)
    same = command_line("rates clade.tre --model tdb --rho 0.8 --param z=-0.2 --seed 1 --out same")
    assert painted.branches["speciation"] == [row["speciation"] for row in same["branches"]]
    assert painted.tips["name"] == list("abcdefgh")
    assert list(painted.figures) == list(same["figures"])
    assert all("<svg" in figure.svg for figure in painted.figures.values())
    # With a fixed trend, a branch's mean rate is in proportion to the mean of exp(z * time) along it.
    ratios = []
    for node in painted.to_dendropy().preorder_node_iter(lambda node: node.parent_node):
        end = node.distance_from_root()
        trend = (math.exp(-0.2 * (end - node.edge.length)) - math.exp(-0.2 * end)) / node.edge.length
        ratios.append(node.annotations.get_value("speciation") / trend)
    assert ratios == pytest.approx([ratios[0]] * 14, rel=1e-3)


def test_simulated_trees_are_the_command_lines(command_line):
    simulated = lockstep.simulate("crbd", 5, lambda_=0.4, trees=2, seed=1)
    same = command_line("simulate crbd --age 5 --param lambda=0.4 --trees 2 --seed 1")
    assert simulated.trees == same["trees"]
    assert list(simulated.parameters) == same["parameters"]
    assert [tree.max_distance_from_root() for tree in simulated.to_dendropy()] == pytest.approx([5, 5])


def test_an_experiment_takes_objects_and_text_and_keeps_its_result_when_a_cell_fails(tree):
    config = {
        "models": {"good": "input tree; input k; weight(k * tree.age)", "bad": 'input tree; input k; error("no")'},
        "data": {"tree": tree},
        "params": {"k": [1, 2]},
        "particles": 5,
        "max_steps": 1000,
    }
    with pytest.warns(lockstep.LockstepWarning, match="some runs failed"):
        result = lockstep.experiment(config, replicates=1, engine="batched")
    assert result.cells["log_evidence"] == pytest.approx([10, 20, math.nan, math.nan], nan_ok=True)


def test_a_config_file_is_stored_where_the_command_line_would_resume_it():
    Path("study.yaml").write_text("{models: birth-death, data: {tree: clade.tre}, particles: 50, engine: batched}")
    result = lockstep.experiment("study.yaml", replicates=2)
    assert result.report == Path("results/study/report.html").absolute() and result.report.exists()
    assert result.cells["runs"] == [2]


def test_traits_clades_and_sampling_pass_as_objects(tmp_path):
    newick = "(((a:1,b:1):1,c:2):3,((d:2,e:2):1,(f:1,g:1):2):2);"
    traits = dict(zip("abcdefg", ["red", "red", "blue", "blue", None, "red", "blue"]))
    rho = [{"species": name, "clade": "one", "rho": 0.5} for name in "abc"]
    with pytest.warns(lockstep.LockstepWarning, match="sampling by clade lacks"):
        found = lockstep.rates(
            newick, "bisse", traits=traits, rho=rho, drop_tips=["g"], clade_rates={"first": ["a", "c"]}, precision=0.3
        )
    assert found.states["name"] == ["blue", "red"]
    assert (len(found.tips), found.clades["tips"]) == (6, [3])
    found.figures["states-tree"].save(tmp_path / "states.pdf", width=85, title=False)
    assert (tmp_path / "states.pdf").read_bytes().startswith(b"%PDF")


def test_a_new_flag_does_not_take_the_place_of_a_models_own_input():
    assert lockstep.run("input clade; input fossils; clade + fossils", clade=1, fossils=2).posterior["value"].mean == 3


def test_a_character_matrix_is_an_alignment():
    matrix = dendropy.DnaCharacterMatrix.from_dict({"a": "ACGR", "b": "AC-T"})
    assert lockstep.run('input dna; dna[0].sequence == "ACGR"', dna=matrix).posterior["value"].mean == 1
