"""The ASGI application: Django for HTTP, and Channels for WebSockets."""

import os
import warnings

from django.core.asgi import get_asgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tutor.settings")
django_handler = get_asgi_application()  # This sets Django up, which the imports below need.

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

# WhiteNoise reads static files synchronously, and Django warns that it must then buffer them.
# Every response is buffered here anyway.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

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
        "http": BodyBufferMiddleware(AdmissionMiddleware(django_handler, _CONCURRENT_REQUESTS)),
        "websocket": require_same_origin(SessionMiddlewareStack(sockets)),
    }
)
