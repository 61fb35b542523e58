"""The rules of the course: school geometry, what contests add to it, and geometry in space.

Each chapter is a module with a tuple `RULES`, written in the students' language (see
`written_rule`). `table` collects the chapters, and `syllabus` says which rules an exercise allows.
Checking a rule belongs to `kernel`, and finding its instances to `matching`.
"""
