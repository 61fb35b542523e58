"""Steps that work out an indefinite integral, by the methods of school or by an algorithm.

`steps` is the entry point. The parts of Risch's algorithm that checkers need too are in
`cas.differential_towers`.
"""
