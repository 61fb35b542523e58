"""The procedures themselves, a subject to a file. `index.py` lists them all.

The docstring of each names its algorithm, and lists its givens and its entries. An entry must be
equal to the value that is described, unless the docstring says what else is accepted. A name such
as "bk" stands for the entries b1, b2 and so on. One-letter variables in the code are the letters
of the givens and the entries, which are those of the textbooks.

The arithmetic that these procedures need belongs in `cas`, and how entries are read and compared
belongs in the package above.
"""
