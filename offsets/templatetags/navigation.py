from django import template
from django.template import RequestContext
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def tab(context: RequestContext, url_name: str, label: str) -> str:
    """A link to one of the inventory's pages, marked when it is the page being shown."""
    url = reverse(url_name, args=[context["inventory"].pk])
    current = "page" if url == context.request.path else "false"
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, current, label)
