"""Make a problem that has been read the current version of an exercise."""

from dataclasses import asdict

from geometry_core import Drawing, Problem
from tutor.exercises import svg
from tutor.exercises.models import Exercise, Version


def publish(exercise: Exercise, digest: str, problem: Problem, drawing: Drawing) -> Version:
    headers = problem.headers
    exercise.current = Version.objects.create(
        exercise=exercise,
        digest=digest,
        text=problem.source_text,
        position=problem.position,
        title=headers.get("title") or exercise.slug.replace("-", " ").capitalize(),
        statement={
            **{name: headers.get(name, "") for name in ("text", "source", "topic", "level")},
            "givens": [asdict(given) for given in problem.givens],
            "task": problem.task,
            "goal": asdict(problem.goal),
            "checking": problem.checking,
            "without": problem.without,
            "using": problem.using,
        },
        thumbnail=svg.thumbnail(drawing),
    )
    exercise.save()
    return exercise.current
