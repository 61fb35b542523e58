"""The order in which a figure's constraints can be solved, by clusters, groups or objects."""

import cmath
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random

import numpy as np

from geometry_core.algebra.common import graphs
from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.scalars import Value
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Grid, Node, Num, Sym
from geometry_core.geometry.layout.constraint_graph import RIGID, Graph, Nodes
from geometry_core.geometry.layout.spatial_order import POINT, Built, SpatialScene
from geometry_core.geometry.semantics.constraint_system import rank
from geometry_core.protocol.drawings import Plot
from geometry_core.protocol.phrasing import listed

_MOST_NODES = 14
Pair = tuple[str, str]


class _Network:
    """The pairs that some givens list, and the values by which entries name their nodes."""

    def __init__(self, sheet: Worksheet, *names: str) -> None:
        self._sheet, self._trees = sheet, dict[str, Node]()
        self.pairs = {name: self._read(name) for name in names}
        self.nodes = sorted(self._trees, key=lambda node: (len(node), node))
        sheet.require(2 < len(self.nodes) <= _MOST_NODES, f"there must be 3 to {_MOST_NODES} nodes")
        self.done: list[Nodes] = []
        sheet.plot = self._plot

    def _read(self, name: str) -> list[Pair]:
        grid = self._sheet.given_tree(name)
        rows = grid.rows if isinstance(grid, Grid) else ((grid,),)
        is_fit = all(
            len(set(r)) == len(r) == 2 and all(isinstance(c, Sym | Num) for c in r) for r in rows
        )
        self._sheet.require(
            is_fit, f"{name} must list pairs of different names, as [[A, B], [B, C]]"
        )
        self._trees |= {write(cell): cell for row in rows for cell in row}
        return [(write(first), write(second)) for first, second in rows]

    def value(self, node: str) -> Value:
        return self._sheet.evaluate(self._trees[node])

    def row(self, nodes: Nodes) -> list[Value]:
        return [self.value(node) for node in self.nodes if node in nodes]

    def named(self, row: Sequence[Value]) -> Nodes:
        return frozenset(map(self._sheet.text, row))

    def _plot(self) -> Plot:
        edges = [pair for pairs in self.pairs.values() for pair in pairs]
        at = _laid_out(self.nodes, edges)
        curves = [
            (
                "first" if any(set(pair) <= part for part in self.done) else "second",
                (at[pair[0]], at[pair[1]]),
            )
            for pair in edges
        ]
        caption = "The constraint graph. Its solid edges have been used."
        return replace(graphs.plane(caption, list(at.items()), curves), has_axes=False)


def _laid_out(nodes: list[str], edges: list[Pair]) -> dict[str, tuple[float, float]]:
    """Edges pull their ends together, and all nodes push each other apart."""
    spots = np.array([cmath.rect(1, cmath.tau * n / len(nodes)) for n in range(len(nodes))])
    joined = np.array([[(a, b) in edges or (b, a) in edges for b in nodes] for a in nodes])
    for step in np.geomspace(0.2, 0.005, 150):
        gaps = spots[:, None] - spots
        force = (gaps * (1 / (abs(gaps) ** 2 + 1e-9) - joined * abs(gaps))).sum(1) - 0.3 * spots
        spots = spots + step * force / (1 + abs(force))
    return {node: (float(z.real), float(z.imag)) for node, z in zip(nodes, spots, strict=True)}


def _is_rigid(edges: list[Pair], nodes: Nodes) -> bool:
    """At random places, where no constraint repeats another by accident."""
    order = sorted(nodes)
    spots = np.random.default_rng(0).normal(size=(len(order), 2))
    rows = np.zeros((len(edges), len(order), 2))
    for row, ends in zip(rows, edges, strict=True):
        if set(ends) <= nodes:
            a, b = map(order.index, ends)
            row[a], row[b] = spots[a] - spots[b], spots[b] - spots[a]
    return rank(rows.reshape(len(edges), -1)) == 2 * len(order) - RIGID


def _a_framework(rng: Random) -> str:
    names = rng.sample("ABCDEFGH", 8)
    one, other = names[:3], names[3:6]
    edges = [(part[n], part[n - 1]) for part in (one, other) for n in range(3)]
    edges += zip(one, other, strict=True)
    edges += [
        (names[n], old) for n in range(6, rng.choice((7, 8))) for old in rng.sample(names[:n], 2)
    ]
    return f"g = [{', '.join(f'[{a}, {b}]' for a, b in sorted(map(sorted, edges)))}]"


@procedure(
    "Rigid clusters",
    "Each pair in g is a fixed distance. Merge points and clusters until one rigid cluster is "
    "left.",
    "g = [[A, B], [B, C], [A, C], [D, E], [E, F], [D, F], [A, D], [B, E], [C, F]]",
    random_givens=_a_framework,
)
def clusters(sheet: Worksheet) -> Steps:
    network = _Network(sheet, "g")
    edges = network.pairs["g"]
    graph = Graph(dict.fromkeys(network.nodes, 2), [(frozenset(pair), 1) for pair in edges])
    for number in count(1):
        if not (merges := graph.merges(network.done, partial(_is_rigid, edges))):
            break
        wholes = {frozenset().union(*parts): parts for parts in merges}
        first = min(wholes, key=lambda nodes: (len(nodes), sorted(nodes)))
        row = yield Ask(
            f"R{number}",
            network.row(first),
            f"the row of the {len(first)} points of a new rigid cluster, made of "
            f"{len(wholes[first])} parts",
            "A part is a lone point, with 2 freedoms, or a whole cluster, with 3. Each distance "
            "between parts takes one away. They are rigid together when 3 are left.",
            partial(_is_among, network, list(wholes)),
        )
        parts = wholes[whole := network.named(row)]
        network.done = [*(old for old in network.done if old not in parts), whole]
        ties = graph.equations(whole) - sum(map(graph.equations, parts))
        what = f"the number of distances that tie the parts of R{number} to each other"
        yield Ask(f"e{number}", ties, what, "Leave out those within a cluster that you had before.")
    if [len(part) for part in network.done] == [len(network.nodes)]:
        return "One cluster holds every point, so the figure is rigid."
    return "Nothing more can be merged, so the figure can still move."


def _is_among(network: _Network, choices: list[Nodes], row: list[Value]) -> bool:
    return len(network.named(row)) == len(row) and network.named(row) in choices


def _a_linkage(rng: Random) -> str:
    names, joints = [1, 2, *rng.sample(range(3, 9), 6)], [(1, 2)]
    for place in range(2, rng.choice((6, 8)), 2):
        first, second = rng.sample(names[:place], 2)
        joints += [
            (first, names[place]),
            (names[place], names[place + 1]),
            (names[place + 1], second),
        ]
    return f"g = {sorted(map(sorted, joints))}; d = (1, 2)"


@procedure(
    "Separable groups",
    "Each pair in g is a joint between two links, and the links d are in place. Find the groups "
    "of links in an order in which they can be solved.",
    "g = [[1, 2], [2, 3], [3, 4], [4, 1], [3, 5], [5, 6], [6, 1]]; d = (1, 2)",
    random_givens=_a_linkage,
)
def groups(sheet: Worksheet) -> Steps:
    network = _Network(sheet, "g")
    graph = Graph(
        dict.fromkeys(network.nodes, RIGID), [(frozenset(p), 2) for p in network.pairs["g"]]
    )
    network.done = [defined := network.named(sheet.given_row("d"))]
    sheet.require(defined < set(network.nodes), "d must list some of the links, but not all")
    for number in count(1):
        if not (found := graph.separable_groups(defined)):
            break
        row = yield Ask(
            f"G{number}",
            network.row(found[0]),
            f"the row of the {len(found[0])} links of a smallest group that can be solved next",
            "A link has 3 unknowns, and a joint gives 2 equations. Count the joints within the "
            "group, and those to links that are in place. The equations must be enough.",
            partial(_is_among, network, found),
        )
        equations = graph.equations(group := network.named(row), defined)
        slip = Slip(equations // 2, "That counts the joints, and each gives two equations.")
        yield Ask(
            f"e{number}",
            equations,
            f"the number of equations of G{number}",
            "Each joint gives two.",
            slips=[slip],
        )
        network.done = [defined := defined | group]
    mobility = RIGID * (len(network.nodes) - 1) - 2 * len(graph.edges)
    yield Ask(
        "M",
        mobility,
        "the mobility, with one link fixed",
        "Count 3 for each other link, and take away 2 for each joint.",
    )
    left = listed(node for node in network.nodes if node not in defined)
    return (
        f"No group is left for {left}, so more must be driven."
        if left
        else "Every link is in place."
    )


_RELATIONS = {"m": "on", "r": "perpendicular", "s": "parallel"}


def _a_scene(rng: Random) -> str:
    a, b, c, d = (f"p{n}" for n in rng.sample(range(1, 5), 4))
    pairs = [
        (a, "l1"),
        (b, "l1"),
        (b, "l2"),
        (c, "l2"),
        ("l1", "H1"),
        (c, "H2"),
        (d, "H2"),
        (rng.choice((a, b)), "H2"),
    ]
    right = rng.choice(("[[l1, l2]]", "[[H1, H2]]", "[[l1, l2], [H1, H2]]"))
    return f"m = [{', '.join(f'[{x}, {y}]' for x, y in sorted(pairs))}]; r = {right}"


@procedure(
    "Constructive order",
    "Order the points p, lines l and planes H of space so that each can be built from those "
    "before. In m one of each pair lies on the other, in r they are perpendicular, and in s "
    "parallel.",
    "m = [[p1, l1], [p2, l1], [l1, H1], [p3, H1], [p3, H2]]; r = [[l1, H2]]",
    random_givens=_a_scene,
)
def order(sheet: Worksheet) -> Steps:
    network = _Network(sheet, *(name for name in _RELATIONS if name == "m" or sheet.is_given(name)))
    kinds = {node: "plH".find(node[0]) for node in network.nodes}
    sheet.require(min(kinds.values()) >= 0, "each name must start with p, l or H")
    constraints = [(_RELATIONS[name], a, b) for name, own in network.pairs.items() for a, b in own]
    sheet.require(
        all(
            kinds[a] != kinds[b] if r == "on" else POINT not in (kinds[a], kinds[b])
            for r, a, b in constraints
        ),
        "a pair in m must be of two different kinds, and one in r or s must have no point",
    )
    scene, built = SpatialScene(kinds, constraints), Built()
    sheet.require(scene.completed(built), "the objects must have an order in which none coincide")
    for number in range(1, len(kinds) + 1):
        good = {n: flat for n, flat in scene.choices(built) if scene.completed({**built, n: flat})}
        least = min(flat.freedom for flat in good.values())
        good = {name: flat for name, flat in good.items() if flat.freedom == least}
        value = yield Ask(
            f"o{number}",
            network.value(next(iter(good))),
            "an object with least freedom, among those that force no two objects to coincide",
            "By itself a point or a plane has 3 freedoms, and a line has 4. Count what its "
            "constraints to objects already built take away.",
            partial(_is_one_of, network, list(good)),
        )
        name = sheet.text(value)
        built[name] = good[name]
        network.done = [frozenset(built)]
        how = "A point on a line loses 2, and so does a line through a point. Most others lose 1."
        yield Ask(f"f{number}", least, f"the number of freedoms that {name} has left", how)
    return f"The model has {sum(flat.freedom for flat in built.values())} free parameters."


def _is_one_of(network: _Network, names: list[str], value: Value) -> bool:
    return network.named([value]) <= set(names)


CONSTRAINT_PROCEDURES = (clusters, groups, order)
