"""The phrases of geometry, and the statements that each one makes.

Each module lists the phrases of one topic, and `grammar` collects them. A phrase is added as

    add("clause", "{1} bisect {seg}", states("midpoint"))

with its category, its pattern, and the action that gives its value. `phrases` lists the categories
and holds the common actions. Matching belongs to `reading.phrase_matcher`.
"""
