"""The socket of a workspace, which announces hints that took long and teachers' comments."""

from django.http import Http404

from tutor.accounts.owners import known_owner
from tutor.attempts.access import find_attempt
from tutor.live import Listener


class WorkListener(Listener):
    def group_for(self, user_id: int | None, **route: str | int) -> str:
        owner = known_owner(user_id, self.scope["session"])
        if owner is None:
            raise Http404
        if "item" in route:
            return find_attempt(owner, item=int(route["item"])).group
        return find_attempt(owner, slug=str(route["slug"])).group
