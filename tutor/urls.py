"""Every HTTP route. Those of the WebSockets are in `tutor.asgi`."""

from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, URLResolver, include, path

from tutor.accounts import views as accounts
from tutor.assignments import views as assignments
from tutor.attempts import views as attempts
from tutor.authoring import editor, exercise_list
from tutor.classrooms import join_views, students
from tutor.classrooms import views as classrooms
from tutor.exercises import views as exercises
from tutor.explore import views as explore
from tutor.progress import replay_views, student_page
from tutor.progress import views as progress
from tutor.serving import faults
from tutor.upkeep import views as upkeep

handler400 = faults.bad_request
handler500 = faults.server_error

# Under an exercise, for practice.
workspace = [
    path("", attempts.workspace, name="workspace"),
    path("figure/", attempts.figure, name="figure"),
    path("preview/", attempts.preview, name="preview"),
    path("line/", attempts.line, name="line"),
    path("hint/", attempts.hint, name="hint"),
    path("options/", attempts.options, name="options"),
    path("review/", attempts.review, name="review"),
    path("take-back/", attempts.take_back, name="take-back"),
    path("restart/", attempts.restart, name="restart"),
    path("another/", explore.another, name="another"),
]
# Under an item of an assignment.
assigned = [
    *workspace,
    path("comments/", attempts.comments, name="comments"),
    path("solution/", attempts.solution, name="solution"),
]
draft = [
    path("", editor.editor, name="editor"),
    path("reading/", editor.reading, name="draft-reading"),
    path("appraisal/", editor.appraisal, name="draft-appraisal"),
    path("goals/", editor.goals, name="draft-goals"),
    path("theorem/", editor.theorem, name="draft-theorem"),
    path("export/", exercise_list.export, name="draft-export"),
    path("delete/", exercise_list.delete, name="draft-delete"),
]
student = [
    path("", progress.student, name="student"),
    path("change/", students.change, name="student-change"),
    path("reset/", students.reset_password, name="student-reset"),
    path("data/", upkeep.student_data, name="student-data"),
    path("erase/", upkeep.erase_student, name="student-erase"),
    path("work/<int:item>/", replay_views.replay, name="replay"),
    path("work/<int:item>/figure/<int:move>/", replay_views.figure, name="replay-figure"),
]
assignment = [
    path("", assignments.detail, name="assignment"),
    path("edit/", assignments.edit, name="assignment-edit"),
    path("withdraw/", assignments.withdraw, name="assignment-withdraw"),
    path("worksheet/", assignments.sheet, {"key": False}, name="worksheet"),
    path("key/", assignments.sheet, {"key": True}, name="key"),
]
classroom: list[URLPattern | URLResolver] = [
    path("", progress.live, name="class"),
    path("mistakes/", progress.commonest_mistakes, name="mistakes"),
    path("mastery/", progress.heat_map, name="mastery"),
    path("progress/", progress.over_time, name="over-time"),
    path("gradebook/", progress.gradebook, name="gradebook"),
    path("gradebook.csv", progress.gradebook, {"kind": "csv"}, name="gradebook-csv"),
    path("gradebook.xlsx", progress.gradebook, {"kind": "xlsx"}, name="gradebook-xlsx"),
    path("assignments/", assignments.assignments, name="assignments"),
    path("assignments/new/", assignments.edit, name="assignment-new"),
    path("assignments/<int:assignment>/", include(assignment)),
    path("students/", students.students, name="students"),
    path("students/<int:student>/", include(student)),
    path("roster/", students.roster, name="roster"),
    path("cards/", students.sign_in_cards, name="cards"),
    path("settings/", classrooms.settings, name="class-settings"),
    path("joining/", classrooms.joining, name="class-joining"),
    path("teachers/", classrooms.teachers, name="class-teachers"),
    path("archive/", classrooms.archive, name="class-archive"),
]
urlpatterns = [
    path("", attempts.catalogue, name="catalogue"),
    path("courses/<slug:course>/", attempts.course, name="course"),
    path("exercises/<slug:slug>/", include(workspace)),
    path("exercises/<slug:slug>/delete/", explore.delete, name="delete"),
    path("explore/", explore.explore, name="explore"),
    path("rules/", exercises.rules, name="rules"),
    path("sign-up/", accounts.SignUp.as_view(), name="sign-up"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", accounts.account, name="account"),
    path("account/data/", upkeep.own_data, name="own-data"),
    path("account/erase/", upkeep.erase_own, name="own-erase"),
    path("home/", student_page.home, name="home"),
    path("invitation/<str:secret>/", accounts.invitation, name="invitation"),
    path("join/", join_views.by_code, name="join"),
    path("join/<str:code>/", join_views.by_link, name="join-class"),
    path("work/", student_page.my_work, name="my-work"),
    path("work/<int:item>/", include((assigned, "assigned"))),
    path("teach/", classrooms.teach, name="teach"),
    path("teach/invite/", accounts.invite, name="invite"),
    path("teach/exercises/", exercise_list.shelf, name="shelf"),
    path("teach/exercises/new/", exercise_list.new, name="draft-new"),
    path("teach/exercises/import/", exercise_list.import_files, name="import"),
    path("teach/exercises/export/", exercise_list.export, name="export"),
    path("teach/exercises/<int:draft>/", include(draft)),
    path("classes/<int:classroom>/", include(classroom)),
]
