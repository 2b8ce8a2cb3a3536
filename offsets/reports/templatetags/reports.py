from django import template

from offsets.reports.checklist import calls_for_review

register = template.Library()
register.filter(calls_for_review)
