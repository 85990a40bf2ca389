"""Which way imports run: between the top-level packages, between the layers of `sim`, and within them."""

import ast
from functools import cache
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]
LAYERS = [
    *("errors", "units", "diagnostics", "case", "fluid", "flow", "heat", "equipment", "network"),
    *("steady", "transient", "results", "studies", "report", "plot", "cli"),
]
# Each top-level package, and those that it may import.
MAY_IMPORT = {"sim": (), "testbed": ("sim",), "tests": ("sim", "testbed"), "benchmarks": ("sim", "testbed")}


@cache
def imports():
    """Every import between the repository's modules, with those inside functions and those for types."""
    files = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for package in MAY_IMPORT
        for path in (ROOT / package).rglob("*.py")
    }
    graph = nx.DiGraph()
    for module, path in files.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                graph.add_edges_from((module, each.name) for each in node.names if each.name in files)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                for name in (f"{node.module}.{each.name}" for each in node.names):
                    if (target := name if name in files else node.module) in files:
                        graph.add_edge(module, target)
    return graph


def circles(graph):
    return [sorted(part) for part in nx.strongly_connected_components(graph) if len(part) > 1]


def test_tests_and_benchmarks_share_only_the_testbed_and_the_product_needs_none_of_them():
    for module, target in imports().edges:
        own, other = module.split(".")[0], target.split(".")[0]
        assert other in (own, *MAY_IMPORT[own]), (module, target)


def test_a_layer_imports_only_from_those_above_it():
    place = {f"sim.{layer}": number for number, layer in enumerate(LAYERS)}
    for edge in imports().edges:
        own, other = (".".join(name.split(".")[:2]) for name in edge)
        if own in place and other in place:
            assert place[other] <= place[own], edge


def test_no_modules_import_each_other_in_a_circle():
    assert circles(imports()) == []


@pytest.mark.parametrize(
    "folder",
    sorted({path.parent for path in (ROOT / "tests").rglob("test_*.py")}),
    ids=lambda path: path.name,
)
def test_each_folder_of_tests_has_its_like_in_the_source(folder):
    place = folder.relative_to(ROOT / "tests")
    assert (ROOT / "sim" / place).is_dir() or (ROOT / "testbed" / place).is_dir()
