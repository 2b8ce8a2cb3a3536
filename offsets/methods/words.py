"""The methods' messages. A file of 10,000 entries repeats the same few a hundred thousand times."""

from functools import cache

from django.utils.translation import gettext_lazy

# `gettext_lazy`, with one object for each message, so that its identity can key a cache.
phrase = cache(gettext_lazy)
