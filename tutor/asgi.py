"""The ASGI application: Django for HTTP, and Channels for WebSockets."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tutor.settings")
django_handler = get_wsgi_application()  # This sets Django up, which the imports below need.

from channels.routing import ProtocolTypeRouter, URLRouter  # noqa: E402
from channels.sessions import SessionMiddlewareStack  # noqa: E402
from django.db import connection  # noqa: E402
from django.urls import path, re_path  # noqa: E402

from tutor.attempts.listeners import WorkListener  # noqa: E402
from tutor.live import Listener  # noqa: E402
from tutor.progress.views import ClassListener  # noqa: E402
from tutor.serving.admission import AdmissionMiddleware  # noqa: E402
from tutor.serving.body_buffer import BodyBufferMiddleware  # noqa: E402
from tutor.serving.origins import require_same_origin  # noqa: E402
from tutor.serving.wsgi_bridge import WSGIBridge  # noqa: E402

# While one request waits for a database server, another can use the interpreter.
_CONCURRENT_REQUESTS = 1 if connection.vendor == "sqlite" else 2

sockets = URLRouter(
    [
        path("exercises/<slug:slug>/live/", WorkListener.as_asgi(), name="practice-socket"),
        path("work/<int:item>/live/", WorkListener.as_asgi(), name="work-socket"),
        path("classes/<int:classroom>/live/", ClassListener.as_asgi(), name="class-socket"),
        re_path("", Listener.as_asgi(), name="no-socket"),  # The base class refuses everybody.
    ]
)
application = ProtocolTypeRouter(
    {
        "http": BodyBufferMiddleware(
            AdmissionMiddleware(WSGIBridge(django_handler), _CONCURRENT_REQUESTS)
        ),
        "websocket": require_same_origin(SessionMiddlewareStack(sockets)),
    }
)
