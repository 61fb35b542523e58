from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from tutor.exercises import rulebook
from tutor.pool.lanes import Unavailable


@require_safe
def rules(request: HttpRequest) -> HttpResponse:
    try:
        return render(request, "exercises/rules.html", {"chapters": rulebook.chapters()})
    except Unavailable:
        return render(request, "503.html", status=503)
