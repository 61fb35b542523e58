"""The page of the rule book."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from tutor.exercises import rulebook


@require_safe
@gzip_page
def rules(request: HttpRequest) -> HttpResponse:
    return render(request, "exercises/rules.html", {"chapters": rulebook.chapters()})
