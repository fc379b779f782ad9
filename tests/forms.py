"""Fills in a page's form as a browser would, hidden fields and all."""

from html.parser import HTMLParser


class _Form(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self._open, self._is_posted = {}, None, False

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self._is_posted = attrs.get("method") == "post" and not attrs.get("action")
        name = attrs.get("name")
        if tag == "option" and self._open and "selected" in attrs:
            self.values[self._open[1]] = attrs.get("value") or ""
        if not (self._is_posted and name) or "disabled" in attrs or "__prefix__" in name:
            return
        if tag in ("select", "textarea"):
            self._open = tag, name
        elif tag == "input" and attrs.get("type") in ("checkbox", "radio"):
            if "checked" in attrs:
                self.values[name] = attrs.get("value") or "on"
        elif tag == "input" and attrs.get("type") not in ("file", "submit"):
            self.values[name] = attrs.get("value") or ""

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.values[self._open[1]] = data.strip()

    def handle_endtag(self, tag):
        if self._open and tag == self._open[0]:
            self._open = None


def values_in(html):
    form = _Form()
    form.feed(html)
    return form.values


def open_form(client, url):
    """Returns a function that sends the form, with some values typed over."""
    shown = values_in(client.get(url, follow=True).text)
    return lambda **typed: client.post(url, shown | typed, follow=True)


def send_form(client, url, **typed):
    return open_form(client, url)(**typed)
