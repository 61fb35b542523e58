"""The application: Django for HTTP, Channels for sockets."""

import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tutor.settings")
django.setup()  # which the imports below need

from channels.routing import ProtocolTypeRouter, URLRouter  # noqa: E402
from channels.sessions import SessionMiddlewareStack  # noqa: E402
from django.urls import path, re_path  # noqa: E402

from tutor.attempts.listeners import WorkListener  # noqa: E402
from tutor.live import Listener  # noqa: E402
from tutor.progress.views import ClassListener  # noqa: E402
from tutor.serving.gate import Gate  # noqa: E402
from tutor.serving.origins import require_same_origin  # noqa: E402

sockets = URLRouter(
    [
        path("exercises/<slug:slug>/live/", WorkListener.as_asgi(), name="practice-socket"),
        path("work/<int:item>/live/", WorkListener.as_asgi(), name="work-socket"),
        path("classes/<int:classroom>/live/", ClassListener.as_asgi(), name="class-socket"),
        re_path("", Listener.as_asgi(), name="no-socket"),  # refuses
    ]
)
application = ProtocolTypeRouter(
    {"http": Gate(), "websocket": require_same_origin(SessionMiddlewareStack(sockets))}
)
