"""Stores a problem that has been read as the new current version of an exercise."""

from dataclasses import asdict

from geometry_core import Problem
from geometry_core.tutoring import Drawing, Theorem
from tutor.exercises import models, panels, svg
from tutor.exercises.models import Exercise, Version


def publish(exercise: Exercise, digest: str, problem: Problem, drawing: Drawing) -> Version:
    headers = problem.headers
    by_slug = exercise.slug.replace("-", " ").capitalize()
    untitled = f"{problem.task} {problem.goal.text}"[:200] if exercise.author_id else by_slug
    exercise.current = Version.objects.create(
        exercise=exercise,
        digest=digest,
        text=problem.source_text,
        position=problem.position,
        title=headers.get("title") or untitled,
        statement={
            **{name: headers.get(name, "") for name in ("text", "source", "topic", "level")},
            "method": problem.method,
            "terms": [(name, asdict(term)) for name, term in problem.terms],
            "has_others": problem.has_others,
            "givens": [asdict(given) for given in problem.givens],
            "task": problem.task,
            "goal": asdict(problem.goal),
            "checking": problem.checking,
            "without": problem.without,
            "using": problem.using,
            "taught": problem.taught,
            "theorems": [public_fields(theorem) for theorem in problem.theorems],
        },
        thumbnail=svg.thumbnail(drawing) if drawing.points else panels.thumbnail(problem),
    )
    exercise.save()
    return exercise.current


def public_fields(theorem: Theorem | models.Theorem) -> dict[str, str]:
    """The parts of a theorem that a student may see, which leave out its proof."""
    return {"name": theorem.name, "slug": theorem.slug, "sentence": theorem.sentence}
