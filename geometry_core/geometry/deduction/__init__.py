"""The deduction method: each line is a fact of plane or solid geometry and the reason for it.

`setting` is a problem, read and drawn. `state` is an attempt after some lines. `method` wires the
four sub-packages together:

- `checking` gives the verdict on a line;
- `hints` finds next lines and whole proofs;
- `presentation` turns figures and rules into what a page shows;
- `authoring` serves the editor and the Explore page.

The grammar of statements (`geometry.reading`), the rules (`geometry.rules`), the check of one step
(`geometry.kernel`) and the search itself (`geometry.prover`) do not belong here.
"""
