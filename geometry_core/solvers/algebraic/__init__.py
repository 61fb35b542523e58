"""Steps that rewrite an expression: simplifying, expanding, factoring and proving identities.

The tests of when an expression is finished are in `cas.normal_forms`. Steps on equations are in
`solvers.equations`, and on integrals in `solvers.integration`.
"""
