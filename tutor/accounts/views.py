"""The pages for signing up and in, for invitations, and for a user's own account."""

from functools import partial

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from tutor.accounts import addresses, invitations
from tutor.accounts.forms import NamedSignUpForm, NameForm, PasswordForm, SignInForm, SignUpForm
from tutor.accounts.models import User
from tutor.accounts.roles import SignedIn, for_teachers, for_users


class SignIn(LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"
    redirect_authenticated_user = True

    def get_form_kwargs(self) -> dict[str, object]:
        return {**super().get_form_kwargs(), "label_suffix": ""}

    def get_default_redirect_url(self) -> str:
        return reverse("home")


class SignUp(SignIn):
    """It extends the sign-in view to inherit Django's check that `next` is a safe address.

    Django's stubs expect an `AuthenticationForm` in any such view, hence the two exemptions.
    """

    form_class = SignUpForm  # type: ignore[assignment]
    template_name = "accounts/sign_up.html"

    def get_form_kwargs(self) -> dict[str, object]:
        return {"data": self.request.POST if self.request.method == "POST" else None}

    def form_valid(self, form: SignUpForm) -> HttpResponse:  # type: ignore[override]
        user = form.create()
        if user is None:
            return self.render_to_response(self.get_context_data(form=form))
        sign_in(self.request, user)
        return HttpResponseRedirect(self.get_success_url())


def sign_in(request: HttpRequest, user: User) -> None:
    """Start a session for a user who has been identified without `authenticate`."""
    login(request, user, backend="tutor.accounts.sessions.Backend")


@require_http_methods(["GET", "POST"])
@never_cache
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    """Make the signed-in user a teacher, or else sign up a new teacher."""
    form = NamedSignUpForm(request.POST or None)
    teacher = None
    try:
        invitations.require_valid(secret)
        if request.method == "POST" and isinstance(request.user, User):
            teacher = request.user
            invitations.accept(secret, teacher)
        elif form.is_valid():
            teacher = form.create(along_with=partial(invitations.accept, secret))
    except invitations.InvalidInvitation:
        return render(request, "accounts/used_invitation.html", status=404)
    if teacher is None:
        return render(request, "accounts/invitation.html", {"form": form})
    sign_in(request, teacher)
    return redirect("teach")


@require_http_methods(["GET", "POST"])
@for_teachers
def invite(request: SignedIn) -> HttpResponse:
    """Make a link for a colleague, or withdraw all the links that this teacher has made."""
    pending = invitations.pending().filter(inviter=request.user)
    link = ""
    if "withdraw" in request.POST:
        pending.delete()
    elif request.method == "POST":
        link = addresses.shareable_url(request, invitations.invite(request.user))
    return render(request, "accounts/invite.html", {"link": link, "unused": pending.count()})


@require_http_methods(["GET", "POST"])
@for_users
def account(request: SignedIn) -> HttpResponse:
    """The page has one form for the name and one for the password. A post is for one of them."""
    user = request.user
    if "name" in request.POST:
        name_form = NameForm(request.POST, instance=user)
        password_form = PasswordForm(user)
    else:
        name_form = NameForm(instance=user)
        password_form = PasswordForm(user, request.POST or None)
    for form, subject in ((name_form, "name"), (password_form, "password")):
        if form.is_valid():
            form.save()
            update_session_auth_hash(request, user)
            messages.success(request, f"Your {subject} is changed.")
            return redirect("account")
    context = {"naming": name_form, "password": password_form}
    return render(request, "accounts/account.html", context)
