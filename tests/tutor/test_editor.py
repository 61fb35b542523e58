"""The teachers' editor: drafts, publishing, theorems, import and export."""

import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.helpers import FILES
from tests.tutor.samples import BASE_ANGLES, IMPOSSIBLE, PROOF, THIRD_ANGLE
from tests.tutor.school import change
from tutor.authoring.forms import ExerciseForm
from tutor.authoring.models import Draft
from tutor.exercises.models import Exercise
from tutor.pool import pools

ISOSCELES = "triangle ABC; AB = AC"
MIDPOINTS = "triangle ABC; M is the midpoint of AB; N is the midpoint of AC"


def bring_in(school, **files):
    uploads = [SimpleUploadedFile(name, content) for name, content in files.items()]
    return school.owner.post("/teach/exercises/import/", {"files": uploads}, follow=True)


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_every_library_exercise_passes_through_the_fields_unchanged():
    for path in FILES:
        blank, text = ExerciseForm([]), path.read_text(encoding="utf-8")
        blank.fill(text)
        form = ExerciseForm([], {**blank.initial, "revision": 0, "writer": "a"})
        assert form.is_valid()
        # Several lines may become one, joined by "and" or by commas.
        before, after = (
            {
                name: [word.rstrip(",") for word in body.split() if word != "and"]
                for name, body in tutoring.sections(file)
            }
            for file in (text, form.file().text)
        )
        assert before == after, path.name


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"given": "triangle ABC\n\nAB = = AC"}, "Givens, line 3: "),
        ({"given": "triangle ABC\nAB = 1\nAB = 2"}, "(givens, line 3)"),
        ({"goal": "AB = AZ"}, "Goal: "),
        ({"without": "magic"}, "Barred: “magic” is not a known rule"),
        ({"goal": "AB = BC"}, "do not lead to the goal"),
        ({"task": "Find", "goal": "AB"}, "do not lead to the goal"),
    ],
)
def test_a_faulty_exercise_is_kept_but_not_published(school, fields, complaint):
    draft, fields = school.new_draft(), {"given": "triangle ABC", "goal": "AB = AB", **fields}
    assert complaint in school.edit(draft, "publish", **fields).text
    assert draft.exercise is None and fields["goal"] in draft.text


def test_text_is_saved_even_when_no_worker_answers(school, busy):
    draft = school.new_draft()
    busy(pools.LINE_POOL)
    assert "busy" in school.edit(draft, given="triangle ABC").text and "triangle" in draft.text


def test_a_page_left_open_cannot_overwrite_a_newer_one(school):
    draft = school.new_draft()
    school.edit(draft, given="triangle ABC")
    assert "another page" in school.edit(draft, given="square ABCD", revision=0).text
    assert "triangle" in draft.text


def test_editing_makes_a_new_version_and_attempts_keep_theirs(school):
    draft = school.publish(ISOSCELES, "∠B = ∠C")
    item = school.assign(draft.exercise.slug)
    early, late = school.at(item), school.at(item, school.enrol("late"))
    early.write(PROOF[0])
    school.edit(draft, "publish")
    school.edit(draft, given="triangle ABC\nAB = BC", goal="∠A = ∠C")
    assert late.work.attempt.version == early.work.attempt.version
    school.edit(draft, "publish")
    assert draft.exercise.versions.count() == 2
    early.write("∠ABC = ∠ACB by base angles")
    assert early.work.attempt.finished_at
    assert "Not true" in late.write("∠ABC = ∠ACB by base angles").text


def test_a_preview_is_of_the_draft_and_publishes_nothing(school):
    draft = school.new_draft()
    for goal in ("∠B = ∠C", "∠C = ∠B"):
        response = school.edit(draft, "preview", given="triangle ABC\nAB = AC", goal=goal)
        assert response.url == draft.preview.get_absolute_url()
        assert school.at(draft.preview, school.owner).write(PROOF[0]).status_code == 200
    assert draft.exercise is None and Exercise.objects.exclude(author=None).count() == 1
    assert "by-teacher" not in str(
        school.owner.get(f"{school.home}assignments/new/").context["form"]
    )


def test_a_model_solution_never_reaches_a_student_early(school):
    draft = school.publish(ISOSCELES, "∠B = ∠C", proof="\n".join(PROOF), without="base angles")
    student = school.at(school.assign(draft.exercise.slug))
    assert "CPCTC" not in student.page().text + student.get("figure").text


def test_a_named_theorem_is_a_reason_in_assignments_but_not_for_itself(school):
    lemma = school.publish(MIDPOINTS, "∠AMN = ∠ABC")
    school.owner.post(f"{lemma.get_absolute_url()}theorem/", {"name": "shelf lemma"})
    other = school.publish(
        "triangle XYZ; P is the midpoint of XY; Q is the midpoint of XZ", "PQ ∥ YZ"
    )
    item, line = school.assign(other.exercise.slug), "∠XQP = ∠XZY by the shelf lemma"
    student = school.at(item)
    assert "shelf lemma" in student.page().text and "midsegment" not in student.page().text
    student.write(line)
    assert student.work.status == "ok"
    itself = school.at(school.assign(lemma.exercise.slug))
    assert "not a known reason" in itself.write("∠AMN = ∠ABC by shelf lemma").text
    school.owner.post(f"{lemma.get_absolute_url()}delete/")
    student.write("∠XPQ = ∠XYZ by shelf lemma")
    assert student.work.status == "ok" and itself.page().status_code == 200


def test_a_theorem_ticked_in_the_editor_travels_with_the_file(school):
    lemma = school.publish(ISOSCELES, "∠B = ∠C")
    school.owner.post(f"{lemma.get_absolute_url()}theorem/", {"name": "twin lemma"})
    ticks = [lemma.exercise.theorem.pk]
    draft = school.publish(ISOSCELES, "∠C = ∠B", proof="∠C = ∠B by twin lemma", theorems=ticks)
    assert school.owner.get(draft.get_absolute_url()).context["form"].initial["theorems"] == ticks
    read = core.read_problem(school.owner.get(f"{draft.get_absolute_url()}export/").content)
    assert core.check_line(read, [], read.lines[0]).complete


def test_a_copy_from_the_library_leaves_the_library_alone(school):
    school.owner.post("/teach/exercises/new/", {"copy": "base-angles"})
    school.edit(draft := Draft.objects.get(), "publish", title="Mine")
    assert draft.exercise.current.statement["without"] == ["base angles"]
    assert Exercise.objects.get(slug="base-angles").current.title == "Base angles"


def test_files_come_in_singly_or_zipped_and_go_out_the_same(school):
    members = {"a/third.proof": THIRD_ANGLE, "bad.PROOF": IMPOSSIBLE, "notes.txt": "?"}
    members |= {"__MACOSX/._third.proof": "\0\1", "photo.proof": b"\x89PNG\0\1"}
    files = {"one.proof": BASE_ANGLES.encode("utf-16"), "all.zip": zipped(members)}
    remarks = [outcome.remark[:15] for outcome in bring_in(school, **files).context["outcomes"]]
    assert remarks == ["Published.", "Published.", "Kept as a draft", "Not imported. L"]
    exported = school.owner.get("/teach/exercises/export/").content
    archive = zipfile.ZipFile(io.BytesIO(exported))
    assert archive.read("base-angles.proof").decode() == BASE_ANGLES
    assert bring_in(school, **{"again.zip": exported}).text.count("already") == 3


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (zipped({"a.proof": " " * 10_000_001}), "10 MB"),
        (zipped({f"{n}.proof": BASE_ANGLES for n in range(201)}), "200 exercises"),
        (zipped({"a.proof": BASE_ANGLES})[:60], "damaged"),
        (zipped({"a.txt": BASE_ANGLES}), "No .proof file"),
    ],
    ids=["large", "many", "damaged", "none"],
)
def test_a_zip_that_cannot_be_used_imports_nothing(school, content, complaint):
    assert complaint in bring_in(school, **{"a.zip": content}).text and not Draft.objects.exists()


def test_the_title_of_a_download_cannot_break_its_header(school):
    change(draft := school.new_draft(), title='a"; b\r\n../é')
    header = school.owner.get(f"{draft.get_absolute_url()}export/").headers["Content-Disposition"]
    assert header == "attachment; filename*=utf-8''a-b-%C3%A9.proof"


def test_a_theorem_is_no_reason_for_the_same_problem_under_other_letters(school):
    lemma = school.publish(ISOSCELES, "∠B = ∠C")
    school.owner.post(f"{lemma.get_absolute_url()}theorem/", {"name": "zebra lemma"})
    student = school.at(
        school.assign(school.publish("triangle XYZ; XY = XZ", "∠Y = ∠Z").exercise.slug)
    )
    assert "not a known reason" in student.write("∠Y = ∠Z by zebra lemma").text


def test_a_number_sign_survives_in_a_title(school):
    draft = school.publish(ISOSCELES, "∠B = ∠C", title="Homework # 3: C# lemma")
    assert draft.exercise.current.title == "Homework # 3: C# lemma"
    form = school.owner.get(draft.get_absolute_url()).context["form"]
    assert form.initial["title"] == "Homework # 3: C# lemma"


def test_opening_an_imported_exercise_changes_nothing(school):
    bring_in(school, **{"one.proof": f"# Mine\n{BASE_ANGLES}".encode()})
    address = Draft.objects.get().get_absolute_url()
    fields = school.owner.get(address).context["form"].initial
    assert "Published" in school.owner.post(f"{address}reading/", {**fields, "untouched": ""}).text
