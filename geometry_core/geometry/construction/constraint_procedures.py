"""Procedures that find an order in which the constraints of a figure can be solved.

The givens list the constraints as pairs of names, which are the edges of a graph. The searches are
those of `geometry.layout`, and `algebra.procedure.algorithm` explains how a procedure is written.
"""

import cmath
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random

import numpy as np

from geometry_core.algebra.common import graphs
from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.values import as_scalar
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Grid, Node, Num, Sym
from geometry_core.geometry.layout.constraint_graph import RIGID_FREEDOMS, ConstraintGraph, Nodes
from geometry_core.geometry.layout.spatial_order import LINE, PLANE, POINT, Built, SpatialScene
from geometry_core.geometry.semantics.jacobian import rank
from geometry_core.protocol.drawings import Plot, Spot
from geometry_core.protocol.phrasing import listed

_MIN_NODES = 3
_MAX_NODES = 14
_POINT_FREEDOMS = 2  # In the plane.
_EQUATIONS_PER_DISTANCE = 1
_EQUATIONS_PER_JOINT = 2
# For a scene in space: what the pairs of each given mean, and what a name's first letter means.
_RELATION_OF_GIVEN = {"m": "on", "r": "perpendicular", "s": "parallel"}
_KIND_OF_INITIAL = {"p": POINT, "l": LINE, "H": PLANE}

_Edge = tuple[str, str]


class _GivenGraph:
    """The graph whose edges some givens list. It plots itself on the worksheet.

    An entry can hold only formulas, so a node is asked for as the variable or number that names it.
    """

    def __init__(self, sheet: Worksheet, *given_names: str) -> None:
        self._sheet = sheet
        self._tree_of_node: dict[str, Node] = {}
        self.edges = {name: self._read_edges(name) for name in given_names}
        self.nodes = sorted(self._tree_of_node, key=lambda name: (len(name), name))
        sheet.require(
            _MIN_NODES <= len(self.nodes) <= _MAX_NODES,
            f"there must be {_MIN_NODES} to {_MAX_NODES} nodes",
        )
        # The plot draws an edge solid if both its ends are in one of these.
        self.solved_parts: list[Nodes] = []
        sheet.plot = self._plot

    def _read_edges(self, given_name: str) -> list[_Edge]:
        tree = self._sheet.given_tree(given_name)
        rows = tree.rows if isinstance(tree, Grid) else ((tree,),)
        edges = []
        for row in rows:
            is_pair = len(row) == 2 and row[0] != row[1]
            self._sheet.require(
                is_pair and all(isinstance(cell, Sym | Num) for cell in row),
                f"{given_name} must list pairs of different names, as [[A, B], [B, C]]",
            )
            self._tree_of_node.update({write(cell): cell for cell in row})
            edges.append((write(row[0]), write(row[1])))
        return edges

    def to_value(self, name: str) -> Scalar:
        return as_scalar(self._sheet.evaluate(self._tree_of_node[name]))

    def to_row(self, nodes: Nodes) -> list[Scalar]:
        return [self.to_value(name) for name in self.nodes if name in nodes]

    def to_nodes(self, row: Sequence[Scalar]) -> Nodes:
        return frozenset(map(self._sheet.text, row))

    def lists_one_of(self, choices: Sequence[Nodes], row: list[Scalar]) -> bool:
        """Does the row name the nodes of one of the choices, once each and in any order?"""
        nodes = self.to_nodes(row)
        return len(nodes) == len(row) and nodes in choices

    def names_one_of(self, choices: Collection[str], value: Scalar) -> bool:
        return self._sheet.text(value) in choices

    def _plot(self) -> Plot:
        edges = [edge for given_edges in self.edges.values() for edge in given_edges]
        spots = _force_directed_layout(self.nodes, edges)
        curves = []
        for a, b in edges:
            is_used = any({a, b} <= part for part in self.solved_parts)
            curves.append(("first" if is_used else "second", (spots[a], spots[b])))
        caption = "The constraint graph. Its solid edges have been used."
        return replace(graphs.plot_plane(caption, list(spots.items()), curves), has_axes=False)


def _force_directed_layout(nodes: list[str], edges: list[_Edge]) -> dict[str, Spot]:
    """The Fruchterman–Reingold layout, started from a circle. Positions are complex numbers."""
    positions = np.array([cmath.rect(1, cmath.tau * n / len(nodes)) for n in range(len(nodes))])
    adjacency = np.array([[(a, b) in edges or (b, a) in edges for b in nodes] for a in nodes])
    for max_step in np.geomspace(0.2, 0.005, num=150):
        offsets = positions[:, None] - positions
        # The tiny term keeps a node's offset from itself from dividing by zero.
        repulsion = 1 / (abs(offsets) ** 2 + 1e-9)
        attraction = np.where(adjacency, abs(offsets), 0)
        # A pull towards the origin keeps unconnected parts from drifting away.
        force = (offsets * (repulsion - attraction)).sum(axis=1) - 0.3 * positions
        positions = positions + max_step * force / (1 + abs(force))
    return {name: (float(z.real), float(z.imag)) for name, z in zip(nodes, positions, strict=True)}


def _random_framework(rng: Random) -> str:
    """Two triangles joined by three bars, and one or two more points that hang by two bars each."""
    names = rng.sample("ABCDEFGH", 8)
    first, second = names[:3], names[3:6]
    edges = [(triangle[n], triangle[n - 1]) for triangle in (first, second) for n in range(3)]
    edges += zip(first, second, strict=True)
    for n in range(6, rng.choice((7, 8))):
        edges += [(names[n], earlier) for earlier in rng.sample(names[:n], 2)]
    return f"g = [{', '.join(f'[{a}, {b}]' for a, b in sorted(map(sorted, edges)))}]"


@procedure(
    "Rigid clusters",
    "Each pair in g is a fixed distance. Merge points and clusters until one rigid cluster is "
    "left.",
    "g = [[A, B], [B, C], [A, C], [D, E], [E, F], [D, F], [A, D], [B, E], [C, F]]",
    random_givens=_random_framework,
)
def rigid_clusters(sheet: Worksheet) -> Steps:
    """Bottom-up merging of rigid clusters in a plane bar framework, by counting freedoms.

    Givens: a list g of the pairs of points whose distance is fixed.
    Entries, until nothing more can be merged:
        Rk: the points, in any order, of any rigid cluster made of as few parts as will do.
        ek: the number of distances between different parts of it.
    """
    given = _GivenGraph(sheet, "g")
    edges = given.edges["g"]
    graph = ConstraintGraph(
        dict.fromkeys(given.nodes, _POINT_FREEDOMS),
        [(frozenset(edge), _EQUATIONS_PER_DISTANCE) for edge in edges],
    )
    clusters: list[Nodes] = []
    for k in count(1):
        merges = graph.merges(clusters, partial(_is_generically_rigid, edges))
        if not merges:
            break
        parts_of_cluster = {frozenset[str]().union(*parts): parts for parts in merges}
        smallest = min(parts_of_cluster, key=lambda nodes: (len(nodes), sorted(nodes)))
        row: list[Scalar] = yield Ask(
            f"R{k}",
            given.to_row(smallest),
            f"the row of the {len(smallest)} points of a new rigid cluster, made of "
            f"{len(parts_of_cluster[smallest])} parts",
            "A part is a lone point, with 2 freedoms, or a whole cluster, with 3. Each distance "
            "between parts takes one away. They are rigid together when 3 are left.",
            invariant=partial(given.lists_one_of, list(parts_of_cluster)),
        )
        cluster = given.to_nodes(row)
        parts = parts_of_cluster[cluster]
        clusters = [*(other for other in clusters if other not in parts), cluster]
        given.solved_parts = clusters
        yield Ask(
            f"e{k}",
            graph.equations(cluster) - sum(map(graph.equations, parts)),
            f"the number of distances that tie the parts of R{k} to each other",
            "Leave out those within a cluster that you had before.",
        )
    if clusters == [frozenset(given.nodes)]:
        return "One cluster holds every point, so the figure is rigid."
    return "Nothing more can be merged, so the figure can still move."


def _is_generically_rigid(edges: list[_Edge], nodes: Nodes) -> bool:
    """Does the rigidity matrix of these points have full rank, for random positions of them?"""
    names = sorted(nodes)
    positions = np.random.default_rng(0).normal(size=(len(names), _POINT_FREEDOMS))
    rows = np.zeros((len(edges), len(names), _POINT_FREEDOMS))
    for row, edge in zip(rows, edges, strict=True):
        if set(edge) <= nodes:
            a, b = map(names.index, edge)
            row[a] = positions[a] - positions[b]
            row[b] = -row[a]
    return rank(rows.reshape(len(edges), -1)) == _POINT_FREEDOMS * len(names) - RIGID_FREEDOMS


def _random_linkage(rng: Random) -> str:
    """The driven links 1 and 2, and two or three dyads, each hung between two earlier links."""
    links = [1, 2, *rng.sample(range(3, 9), 6)]
    joints = [(1, 2)]
    for n in range(2, rng.choice((6, 8)), 2):
        first, second = rng.sample(links[:n], 2)
        joints += [(first, links[n]), (links[n], links[n + 1]), (links[n + 1], second)]
    return f"g = {sorted(map(sorted, joints))}; d = (1, 2)"


@procedure(
    "Separable groups",
    "Each pair in g is a joint between two links, and the links d are in place. Find the groups "
    "of links in an order in which they can be solved.",
    "g = [[1, 2], [2, 3], [3, 4], [4, 1], [3, 5], [5, 6], [6, 1]]; d = (1, 2)",
    random_givens=_random_linkage,
)
def separable_groups(sheet: Worksheet) -> Steps:
    """Decomposition of a plane linkage into Assur groups, and Grübler's count of its mobility.

    Givens: a list g of the pairs of links that have a joint, and a list d of the links in place.
    Entries:
        Gk: the links, in any order, of any smallest group that can be solved next.
        ek: its number of equations.
        M: when no group is left, the mobility of the whole linkage.
    """
    given = _GivenGraph(sheet, "g")
    joints = given.edges["g"]
    graph = ConstraintGraph(
        dict.fromkeys(given.nodes, RIGID_FREEDOMS),
        [(frozenset(joint), _EQUATIONS_PER_JOINT) for joint in joints],
    )
    placed = given.to_nodes(sheet.given_scalars("d"))
    sheet.require(placed < set(given.nodes), "d must list some of the links, but not all")
    for k in count(1):
        given.solved_parts = [placed]
        groups = graph.separable_groups(placed)
        if not groups:
            break
        row: list[Scalar] = yield Ask(
            f"G{k}",
            given.to_row(groups[0]),
            f"the row of the {len(groups[0])} links of a smallest group that can be solved next",
            "A link has 3 unknowns, and a joint gives 2 equations. Count the joints within the "
            "group, and those to links that are in place. The equations must be enough.",
            invariant=partial(given.lists_one_of, groups),
        )
        group = given.to_nodes(row)
        equation_count = graph.equations(group, placed)
        joint_count = equation_count // _EQUATIONS_PER_JOINT
        yield Ask(
            f"e{k}",
            equation_count,
            f"the number of equations of G{k}",
            "Each joint gives two.",
            slips=[Slip(joint_count, "That counts the joints, and each gives two equations.")],
        )
        placed |= group
    yield Ask(
        "M",
        RIGID_FREEDOMS * (len(given.nodes) - 1) - _EQUATIONS_PER_JOINT * len(joints),
        "the mobility, with one link fixed",
        "Count 3 for each other link, and take away 2 for each joint.",
    )
    if unplaced := [link for link in given.nodes if link not in placed]:
        return f"No group is left for {listed(unplaced)}, so more must be driven."
    return "Every link is in place."


def _random_scene(rng: Random) -> str:
    """Two lines that meet, a plane through the first, and a plane through three points."""
    a, b, c, d = (f"p{n}" for n in rng.sample(range(1, 5), 4))
    incidences = [(a, "l1"), (b, "l1"), (b, "l2"), (c, "l2"), ("l1", "H1")]
    incidences += [(c, "H2"), (d, "H2"), (rng.choice((a, b)), "H2")]
    perpendiculars = rng.choice(("[[l1, l2]]", "[[H1, H2]]", "[[l1, l2], [H1, H2]]"))
    return f"m = [{', '.join(f'[{x}, {y}]' for x, y in sorted(incidences))}]; r = {perpendiculars}"


@procedure(
    "Constructive order",
    "Order the points p, lines l and planes H of space so that each can be built from those "
    "before. In m one of each pair lies on the other, in r they are perpendicular, and in s "
    "parallel.",
    "m = [[p1, l1], [p2, l1], [l1, H1], [p3, H1], [p3, H2]]; r = [[l1, H2]]",
    random_givens=_random_scene,
)
def constructive_order(sheet: Worksheet) -> Steps:
    """A constructive order for a scene in space, which takes the least free object first.

    Givens: a list m of incident pairs, and optionally lists r and s of perpendicular and parallel
    pairs.
    Entries, for each object:
        ok: any object with least freedom, among those after which the scene can be completed.
        fk: its number of freedoms.
    """
    optional_names = [name for name in ("r", "s") if sheet.is_given(name)]
    given = _GivenGraph(sheet, "m", *optional_names)
    scene = _given_scene(sheet, given)
    built = Built()
    sheet.require(scene.complete(built), "the objects must have an order in which none coincide")
    for k in range(1, len(given.nodes) + 1):
        viable = {
            name: flat
            for name, flat in scene.choices(built)
            if scene.complete({**built, name: flat})
        }
        least_freedom = min(flat.freedom for flat in viable.values())
        choices = [name for name, flat in viable.items() if flat.freedom == least_freedom]
        answer: Scalar = yield Ask(
            f"o{k}",
            given.to_value(choices[0]),
            "an object with least freedom, among those that force no two objects to coincide",
            "By itself a point or a plane has 3 freedoms, and a line has 4. Count what its "
            "constraints to objects already built take away.",
            invariant=partial(given.names_one_of, choices),
        )
        chosen = sheet.text(answer)
        built[chosen] = viable[chosen]
        given.solved_parts = [frozenset(built)]
        yield Ask(
            f"f{k}",
            least_freedom,
            f"the number of freedoms that {chosen} has left",
            "A point on a line loses 2, and so does a line through a point. Most others lose 1.",
        )
    return f"The model has {sum(flat.freedom for flat in built.values())} free parameters."


def _given_scene(sheet: Worksheet, given: _GivenGraph) -> SpatialScene:
    """Raises `UnsuitableGivens` for a name of no kind, or a relation that its kinds cannot have."""
    sheet.require(
        all(name[0] in _KIND_OF_INITIAL for name in given.nodes),
        "each name must start with p, l or H",
    )
    kinds = {name: _KIND_OF_INITIAL[name[0]] for name in given.nodes}
    constraints = []
    for given_name, edges in given.edges.items():
        relation = _RELATION_OF_GIVEN[given_name]
        for a, b in edges:
            if relation == "on":
                is_possible = kinds[a] != kinds[b]
            else:
                is_possible = POINT not in (kinds[a], kinds[b])
            sheet.require(
                is_possible,
                "a pair in m must be of two different kinds, and one in r or s must have no point",
            )
            constraints.append((relation, a, b))
    return SpatialScene(kinds, constraints)


CONSTRAINT_PROCEDURES = (rigid_clusters, separable_groups, constructive_order)
