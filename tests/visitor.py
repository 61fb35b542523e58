"""A browser's part against a real server: cookies, forms and a socket."""

import re
from http.cookiejar import CookieJar
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from websockets.sync.client import connect

_FIELDS = re.compile(r'name="(csrfmiddlewaretoken|key|stamp)" value="([^"]+)"')


class Answer(NamedTuple):
    status: int
    text: str
    address: str

    @property
    def fields(self):
        return dict(_FIELDS.findall(self.text))

    @property
    def lines(self):
        return self.text.partition('id="next-line"')[0].count("<tr data-number=")


class Visitor:
    def __init__(self, server, cookies=None):
        self.server, self.cookies = server, CookieJar() if cookies is None else cookies
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))

    def at(self, server):
        """The same browser, sent to another web process."""
        return Visitor(server, self.cookies)

    def get(self, path, body=None, headers=None):
        try:
            response = self._opener.open(
                Request(self.server.address + path, body, headers or {}), None, 120
            )
        except HTTPError as error:
            response = error
        with response:
            return Answer(response.status, response.read().decode(errors="replace"), response.url)

    def submit(self, path, **data):
        return self.get(path, urlencode({**self.get(path).fields, **data}, True).encode())

    def move(self, workspace, action, fields=None, **data):
        body = urlencode({**(fields or self.get(workspace).fields), **data}).encode()
        return self.get(f"{workspace}{action}/", body, {"HX-Request": "true"})

    def sign_in(self, username, password):
        assert "Sign out" in self.submit("/sign-in/", username=username, password=password).text
        return self

    def socket(self, path):
        cookie = "; ".join(f"{cookie.name}={cookie.value}" for cookie in self.cookies)
        address = self.server.address
        return connect(
            f"ws{address[4:]}{path}",
            origin=address,
            additional_headers={"Cookie": cookie},
            proxy=None,
        )
