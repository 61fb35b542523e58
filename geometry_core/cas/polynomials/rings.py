# ruff: noqa: I001
# fmt: off
"""Moved."""

from geometry_core.cas.rings import integer_ring as context  # noqa: F401  # FORWARD
from geometry_core.cas.rings import main_variable as leader  # noqa: F401  # FORWARD
from geometry_core.cas.rings import degree_in as degree  # noqa: F401  # FORWARD
from geometry_core.cas.rings import coefficients_in as coefficients  # noqa: F401  # FORWARD
from geometry_core.cas.rings import initial_of as initial  # noqa: F401  # FORWARD
from geometry_core.cas.rings import within_limit as bounded  # noqa: F401  # FORWARD
from geometry_core.cas.rings import irreducible_factors as factors  # noqa: F401  # FORWARD
from geometry_core.cas.rings import distinct  # noqa: F401  # FORWARD
from geometry_core.cas.rings import pseudo_remainder as remainder  # noqa: F401  # FORWARD
from geometry_core.cas.rings import reduce_by_chain as reduced  # noqa: F401  # FORWARD
from geometry_core.cas.rings import resultant_in as resultant  # noqa: F401  # FORWARD
from geometry_core.cas.rings import evaluate_at as at  # noqa: F401  # FORWARD
from geometry_core.cas.rings import sign_at  # noqa: F401  # FORWARD
from geometry_core.cas.polynomials.named_ring import NamedRing as Letters  # noqa: F401  # FORWARD
