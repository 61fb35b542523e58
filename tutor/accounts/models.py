"""Users, and the invitations that make teachers. A guest has no row: see `owners`."""

from typing import ClassVar

from django.contrib.auth import models as auth
from django.db import models
from django.db.models.functions import Lower

from tutor.accounts import cards


class UserManager(auth.UserManager["User"]):
    """A migration names this class by its path, so it cannot move."""

    def get_by_natural_key(self, username: str | None) -> "User":
        # Phones capitalise the first letter unasked.
        return self.get(username__iexact=username)


class User(auth.AbstractUser):
    """A student or a teacher. Usernames are unique and compared without regard to case."""

    name = models.CharField(max_length=100, blank=True)
    is_teacher = models.BooleanField(default=False)
    is_sample = models.BooleanField(default=False)  # made by `porism demo`
    # While it is set, the password is the one on a sign-in card, and can be worked out from it.
    card_seed = models.CharField(max_length=32, blank=True)

    objects: ClassVar[UserManager] = UserManager()

    class Meta:
        constraints = [models.UniqueConstraint(Lower("username"), name="one_username_in_any_case")]

    @property
    def shown_name(self) -> str:
        return self.name or self.username

    def set_password(self, raw_password: str | None) -> None:
        """A new password voids the sign-in card.

        Django also calls this at a sign-in, to store the same password under a stronger hash.
        """
        if self.card_seed and raw_password != cards.password_for(self.card_seed):
            self.card_seed = ""
        super().set_password(raw_password)


class Invitation(models.Model):
    """A link that makes one teacher. Only a digest of its secret is kept."""

    digest = models.CharField(max_length=64, unique=True)
    inviter = models.ForeignKey(User, models.CASCADE, null=True)  # none for the first teacher
    made_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Invitation {self.pk}"
