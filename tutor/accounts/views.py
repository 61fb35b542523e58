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

    def get_default_redirect_url(self) -> str:
        return reverse("home")


class SignUp(SignIn):
    """Shares the care with which signing in follows `next`."""

    form_class = SignUpForm  # type: ignore[assignment]
    template_name = "accounts/sign_up.html"

    def get_form_kwargs(self) -> dict[str, object]:
        return {"data": self.request.POST if self.request.method == "POST" else None}

    def form_valid(self, form: SignUpForm) -> HttpResponse:  # type: ignore[override]
        if (user := form.create()) is None:
            return self.render_to_response(self.get_context_data(form=form))
        sign_in(self.request, user)
        return HttpResponseRedirect(self.get_success_url())


def sign_in(request: HttpRequest, user: User) -> None:
    login(request, user, backend="tutor.accounts.sessions.Backend")


@require_http_methods(["GET", "POST"])
@never_cache
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    """Makes a new account a teacher's, or else the one that is signed in."""
    form, user = NamedSignUpForm(request.POST or None), None
    try:
        invitations.check(secret)
        if request.method == "POST" and isinstance(request.user, User):
            invitations.accept(secret, user := request.user)
        elif form.is_valid():
            user = form.create(partial(invitations.accept, secret))
    except invitations.Spent:
        return render(request, "accounts/used_invitation.html", status=404)
    if user is None:
        return render(request, "accounts/invitation.html", {"form": form})
    sign_in(request, user)
    return redirect("teach")


@require_http_methods(["GET", "POST"])
@for_teachers
def invite(request: SignedIn) -> HttpResponse:
    link, own = "", invitations.unused().filter(inviter=request.user)
    if "withdraw" in request.POST:
        own.delete()
    elif request.method == "POST":
        link = addresses.shared(request, invitations.invite(request.user))
    return render(request, "accounts/invite.html", {"link": link, "unused": own.count()})


@require_http_methods(["GET", "POST"])
@for_users
def account(request: SignedIn) -> HttpResponse:
    user, is_naming = request.user, "name" in request.POST
    naming = NameForm(request.POST if is_naming else None, instance=user)
    password = PasswordForm(user, None if is_naming else request.POST or None)
    if (form := naming if is_naming else password).is_valid():
        form.save()
        update_session_auth_hash(request, user)
        messages.success(request, f"Your {'name' if is_naming else 'password'} is changed.")
        return redirect("account")
    return render(request, "accounts/account.html", {"naming": naming, "password": password})
