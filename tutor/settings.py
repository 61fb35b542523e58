"""Django's settings. With no variable set, they suit one machine.

`docs/operators/deployment.md` lists the environment variables.
"""

import os
from pathlib import Path
from urllib.parse import urlsplit

from tutor import environment

PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
DATA = environment.data_folder()
LIBRARY = PACKAGE / "library"

SECRET_KEY = environment.secret_key(DATA)
DEBUG = os.environ.get("PORISM_DEBUG") == "1"
LOCAL_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
# `porism serve --host` adds to the hosts, and gives an address if there is none.
NETWORK_ADDRESS = environment.public_address()
ALLOWED_HOSTS = [*LOCAL_HOSTS, *filter(None, [urlsplit(NETWORK_ADDRESS).hostname])]
CSRF_TRUSTED_ORIGINS = [NETWORK_ADDRESS] if NETWORK_ADDRESS else []
# A school shares one address, so failed sign-ins lock a username and never an address.
SILENCED_SYSTEM_CHECKS = ["axes.W006"]

if NETWORK_ADDRESS.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(NETWORK_ADDRESS).netloc
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    # Preloading binds a whole domain for years, which is not one program's decision.
    SILENCED_SYSTEM_CHECKS += ["security.W021"]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "template_partials",
    "tutor.accounts",
    "tutor.exercises",
    "tutor.classrooms",
    "tutor.assignments",
    "tutor.attempts",
    "tutor.authoring",
]

MIDDLEWARE = [
    "tutor.serving.health.health_middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "tutor.serving.tenancy.tenant_middleware",
]

ROOT_URLCONF = "tutor.urls"
REDIS_URL = environment.redis_address()
CHANNEL_LAYERS: dict[str, dict[str, object]] = {
    "default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}
}
if REDIS_URL:
    _REDIS_HOST = {
        "address": REDIS_URL,
        "socket_timeout": 10,  # longer than the 5 s after which an idle listener asks again
        "socket_connect_timeout": 2,
        "max_connections": 1000,  # whole classes open their sockets at once
    }
    CHANNEL_LAYERS["default"] = {
        "BACKEND": "channels_redis.core.RedisChannelLayer",
        "CONFIG": {"hosts": [_REDIS_HOST], "prefix": "porism"},
    }

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

DATABASES = {"default": environment.database(DATA)}
# The cache holds only what can be computed again, so each process has its own. Its values are
# pickles that name classes of the core: a cache that outlived the process would need a new key
# prefix for each release.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 3000},
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "tutor.accounts.sessions.Backend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword")
]
PASSWORD_HASHERS = [
    "tutor.accounts.hashers.ThrottledArgon2Hasher",
    "django.contrib.auth.hashers.PBKDF2PasswordHasher",  # for sign-in cards not yet used
]
SESSION_ENGINE = "tutor.accounts.sessions"
LOGIN_URL = "sign-in"
LOGOUT_REDIRECT_URL = "catalogue"
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"

AXES_LOCKOUT_PARAMETERS = ["username"]
AXES_CLIENT_IP_CALLABLE = "tutor.accounts.lockout.client_address"
AXES_USERNAME_CALLABLE = "tutor.accounts.lockout.attempted_username"
AXES_FAILURE_LIMIT = 8
AXES_COOLOFF_TIME = 5 / 60  # hours
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"

# Cookies ignore the port, so the usual names would clash with other sites on localhost.
SESSION_COOKIE_NAME = "porism_session"
CSRF_COOKIE_NAME = "porism_csrf"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}

STATIC_URL = "static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0  # modules import each other by plain name, so browsers must revalidate

USE_I18N = False
TIME_ZONE = "UTC"
DATA_UPLOAD_MAX_NUMBER_FILES = 200

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"()": "logging.Formatter" if DEBUG else "tutor.logs.RedactingFormatter"}
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "django.security": {"level": "CRITICAL"},  # anybody can cause these, in any number
        "axes": {"level": "ERROR"},
    },
}
