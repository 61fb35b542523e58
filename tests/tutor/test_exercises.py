"""Loading the library, versions of exercises, and how statements are typeset."""

import pytest
from django.core.management import call_command

from geometry_core import tutoring
from tests.tutor.samples import BASE_ANGLES, IMPOSSIBLE, PROOF
from tutor.exercises import library
from tutor.exercises.models import Exercise, Version
from tutor.exercises.templatetags.notation import marked, statement


def listed():
    return [exercise.slug for exercise in Exercise.objects.listed()]


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes" in capsys.readouterr().out


def test_loading_again_makes_no_new_version(loaded, course):
    assert library.load(course.parent) == []
    assert Version.objects.count() == 2


def test_prefixes_order_exercises_as_numbers_and_are_no_part_of_the_address(loaded, course):
    (course / "01-base-angles.proof").rename(course / "100-base-angles.proof")
    (course / "02-third-angle.proof").rename(course / "20-third-angle.proof")
    library.load(course.parent)
    assert listed() == ["third-angle", "base-angles"]
    assert Version.objects.count() == 2


def test_a_version_cannot_be_changed(loaded):
    with pytest.raises(ValueError, match="never changes"):
        Version.objects.first().save()


def test_an_attempt_keeps_its_version_until_it_is_started_again(student, course):
    student.write(PROOF[0])
    (course / "01-base-angles.proof").write_text(BASE_ANGLES.replace("Base", "Equal"), "utf-8")
    library.load(course.parent)
    assert (student.work.attempt.version.title, student.lines) == ("Base angles", PROOF[:1])
    other_tab = student.fields()
    student.post("restart")
    assert student.post("line", other_tab, line=PROOF[1]).headers["HX-Refresh"] == "true"
    assert student.work.attempt.version.title == "Equal angles"


def test_an_exercise_that_leaves_the_library_keeps_its_attempts(student, course):
    student.write(PROOF[0])
    (course / "01-base-angles.proof").unlink()
    library.load(course.parent)
    assert listed() == ["third-angle"]
    assert student.lines == PROOF[:1]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("03-impossible.proof", IMPOSSIBLE),
        ("unnumbered.proof", BASE_ANGLES),
        ("03-base-angles.proof", BASE_ANGLES),
        ("02-third-angle.proof", "spoilt"),
        ("../02-untitled/course.toml", 'summary = "No title."'),
        ("../02-garbled/course.toml", "= ="),
    ],
)
def test_a_bad_file_is_named_and_spoils_nothing_else(loaded, course, name, text):
    path = (course / name).resolve()
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, "utf-8")
    (complaint,) = library.load(course.parent)
    assert complaint.startswith(str(path))
    assert listed() == ["base-angles", "third-angle"]


def test_markup_in_an_exercise_stays_text(student, course):
    text = BASE_ANGLES.replace("Base angles", "<b>bold</b>\nText: <b>bold</b>", 1)
    (course / "01-base-angles.proof").write_text(text, "utf-8")
    library.load(course.parent)
    for page in (student.page().text, student.client.get("/courses/triangles/").text):
        assert "&lt;b&gt;bold" in page
        assert "<b>" not in page


def test_the_rule_book_has_every_rule_with_its_figure(db, client):
    page, rules = client.get("/rules/").text, tutoring.rule_book()
    assert all(f'id="{rule.slug}"' in page for rule in rules)
    assert page.count('role="img"') == sum(rule.drawing is not None for rule in rules) > 0


def test_point_names_are_italic_and_everything_is_escaped():
    assert statement("Let M1 be on <AB") == "Let <var>M1</var> be on &lt;<var>AB</var>"
    assert marked("𝐀<B>", [1, 3]) == "𝐀<mark>&lt;B</mark>&gt;"
