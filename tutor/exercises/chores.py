"""Work that nobody waits for. The database is its queue, so a restart loses none."""

import logging
import threading
from collections.abc import Callable

from django.db import connection, transaction

logger = logging.getLogger(__name__)


class Chore:
    def __init__(self, do_one: Callable[[], bool]) -> None:
        """`do_one` does the next piece, and says whether there was any."""
        self._do_one = do_one
        self._lock = threading.Lock()
        self._is_running = self._is_wanted = False

    def wake(self) -> None:
        """Start in the background, once what is being written has been committed."""
        transaction.on_commit(self._start)

    def finish(self) -> None:
        """Do all that is waiting, in this thread."""
        while self._do_one():
            pass

    def _start(self) -> None:
        with self._lock:
            self._is_wanted = True
            if not self._is_running:
                self._is_running = True
                threading.Thread(target=self._run, daemon=True).start()

    def _run(self) -> None:
        while self._goes_on():
            try:
                self.finish()
            except Exception:
                logger.exception("A background job failed. It is tried again at the next change.")
        connection.close()

    def _goes_on(self) -> bool:
        with self._lock:
            self._is_running, self._is_wanted = self._is_wanted, False
            return self._is_running
