"""The socket of a workspace, for hints that take long and for teachers' comments."""

from typing import Any

from django.http import Http404

from tutor.accounts.owners import known_owner
from tutor.attempts.access import attempt_of
from tutor.live import Listener


class WorkListener(Listener):
    def group_for(self, **place: Any) -> str:
        owner = known_owner(self.scope["user"].pk, self.scope["session"])
        if owner is None:
            raise Http404
        return attempt_of(owner, **place).group
