"""Settings for a server that is killed just after the SQL statement that a request's X-Die-After names."""

import os
import signal

from django.db import connection

from config.settings import *  # noqa: F403
from config.settings import MIDDLEWARE

MIDDLEWARE = [f"{__name__}.die_on_request", *MIDDLEWARE]


def die_on_request(get_response):
    def middleware(request):
        def wrapper(execute, sql, *arguments):
            result = execute(sql, *arguments)
            if sql.startswith(request.headers.get("X-Die-After", "never")):
                os.killpg(0, signal.SIGKILL)
            return result

        with connection.execute_wrapper(wrapper):
            return get_response(request)

    return middleware
