"""The real settings, with the floor served beside the application."""

from config.settings import *  # noqa: F403

WSGI_APPLICATION = "offsets.benchmark.floor.application"
