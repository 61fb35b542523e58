"""A browser's part in the workspace, played with Django's test client."""

from django.test import Client

PASSWORD = "two right angles"


class Student:
    def __init__(self, slug="base-angles"):
        self.client = Client()
        self.address = f"/exercises/{slug}/"

    def page(self):
        return self.client.get(self.address)

    @property
    def work(self):
        return self.page().context["work"]

    @property
    def lines(self):
        return [step.text for step in self.work.steps]

    def fields(self):
        """The hidden fields of a page drawn now."""
        work = self.work
        return {"key": work.key, "stamp": work.attempt.stamp}

    def post(self, action, fields=None, **data):
        data = {**(self.fields() if fields is None else fields), **data}
        return self.client.post(f"{self.address}{action}/", data, headers={"HX-Request": "true"})

    def get(self, action, **query):
        return self.client.get(
            f"{self.address}{action}/", {"stamp": self.work.attempt.stamp, **query}
        )

    def write(self, *lines):
        return [self.post("line", line=line) for line in lines][-1]

    def sign_up(self, name, **more):
        data = {"username": name, "password1": PASSWORD, "password2": PASSWORD, **more}
        return self.client.post("/sign-up/", data)

    def sign_in(self, name, password=PASSWORD):
        return self.client.post("/sign-in/", {"username": name, "password": password})

    @property
    def signed_in(self):
        return self.page().context["user"].is_authenticated
