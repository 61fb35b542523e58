"""The socket of a workspace, for hints that take long and for teachers' comments."""

from typing import Any

from django.http import Http404

from tutor.accounts.owners import known_owner
from tutor.attempts.access import attempt_of
from tutor.live import Listener


class WorkListener(Listener):
    def group_for(self, user_id: int | None, **place: Any) -> str:
        owner = known_owner(user_id, self.scope["session"])
        if owner is None:
            raise Http404
        return attempt_of(owner, **place).group
