from django import template
from django.template.defaulttags import querystring

register = template.Library()


@register.simple_tag(takes_context=True)
def page_link(context: template.RequestContext, parameter: str, number: int) -> str:
    """Another page of one of several lists, each of which has its own parameter and anchor."""
    return f"{querystring(context, None, **{parameter: number})}#{parameter}"
