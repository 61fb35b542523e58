from django.contrib.auth import login
from django.contrib.auth.views import LoginView
from django.db import IntegrityError, transaction
from django.http import HttpResponse, HttpResponseRedirect

from tutor.accounts.forms import SignInForm, SignUpForm


class SignIn(LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"
    redirect_authenticated_user = True


class SignUp(SignIn):
    """Shares the care with which signing in follows `next`."""

    form_class = SignUpForm  # type: ignore[assignment]
    template_name = "accounts/sign_up.html"

    def get_form_kwargs(self) -> dict[str, object]:
        return {"data": self.request.POST if self.request.method == "POST" else None}

    def form_valid(self, form: SignUpForm) -> HttpResponse:  # type: ignore[override]
        user = form.save(commit=False)
        try:
            with transaction.atomic():
                user.save()
        except IntegrityError:
            form.add_error("username", "Somebody has just taken that username.")
            return self.render_to_response(self.get_context_data(form=form))
        login(self.request, user, backend="django.contrib.auth.backends.ModelBackend")
        return HttpResponseRedirect(self.get_success_url())
