from django.contrib.auth.views import LogoutView
from django.urls import include, path

from tutor.accounts import views as accounts
from tutor.attempts import views as attempts
from tutor.exercises import views as exercises
from tutor.explore import views as explore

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
    path("delete/", explore.delete, name="delete"),
]

urlpatterns = [
    path("", attempts.catalogue, name="catalogue"),
    path("exercises/<slug:slug>/", include(workspace)),
    path("explore/", explore.explore, name="explore"),
    path("rules/", exercises.rules, name="rules"),
    path("sign-up/", accounts.SignUp.as_view(), name="sign-up"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
]
