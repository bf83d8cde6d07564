"""Django's settings. People configure Wearline through the environment: see docs/settings.md."""

from urllib.parse import urlsplit

from wearline.config import environment

HOME = environment.home()
PUBLIC_URL = environment.public_url()
BROKER_URL = environment.broker()
LEASE_SECONDS = environment.seconds("LEASE_SECONDS", 50)
CURRENCY = environment.setting("CURRENCY", "EUR")
METRICS_TOKEN = environment.setting("METRICS_TOKEN")

SECRET_KEY = environment.setting("SECRET_KEY")
DEBUG = False
ROOT_URLCONF = "wearline.config.urls"
DATABASES = {"default": environment.database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django_htmx",
    "ninja",
    "wearline.ui",
    "wearline.accounts",
    "wearline.plant",
    "wearline.people",
    "wearline.asset_pages",
    "wearline.outbox",
    "wearline.inspections",
    "wearline.repairs",
    "wearline.assessments",
    "wearline.work",
    "wearline.inventory",
    "wearline.rounds",
    "wearline.reliability",
    "wearline.conclusions",
    "wearline.outlook",
    "wearline.notices",
    "wearline.dashboards",
    "wearline.workbench",
    "wearline.exchange",
    "wearline.sensors",
    "wearline.audit",
    "wearline.api",
    "wearline.operations",
    "django.forms",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "wearline.ui.middleware.guard",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "wearline.rounds.person.middleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "wearline.ui.stale_forms.locking.LockingMiddleware",  # Last: it calls the view itself.
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "wearline.ui.tags"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "wearline.dashboards.navigation.menu",
            ],
        },
    }
]
FORM_RENDERER = "wearline.ui.forms.Renderer"

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-gb"
LANGUAGES = [("en-gb", "English")]
TIME_ZONE = environment.time_zone()

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "today"
LOGOUT_REDIRECT_URL = "sign-in"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
# Browsers share cookies between ports, so the demo names its own.
SESSION_COOKIE_NAME = environment.setting("COOKIE_NAME", "wearline")

DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

ALLOWED_HOSTS = [urlsplit(PUBLIC_URL).hostname, "localhost", "127.0.0.1", "[::1]"] if PUBLIC_URL else ["*"]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
if PUBLIC_URL.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

_mail = environment.mail()
EMAIL_HOST, EMAIL_PORT = _mail["host"], _mail["port"]
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _mail["user"], _mail["password"]
EMAIL_USE_TLS, EMAIL_USE_SSL = _mail["scheme"] == "smtp+tls", _mail["scheme"] == "smtps"
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = environment.setting("MAIL_FROM", "wearline@localhost")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
        "json": {"()": "wearline.config.logs.JsonLines"},
    },
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": environment.choice("LOG_FORMAT", "plain", "json")}
    },
    "root": {
        "handlers": ["stderr"],
        "level": environment.choice("LOG_LEVEL", "warning", "debug", "info", "error").upper(),
    },
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
