"""What stands between the network and the views, and belongs to no one app.

An HTTP request passes through `body_buffer` and `admission`, which are ASGI middleware, and then
through `wsgi_bridge` to Django's handler. `health` and `tenancy` are Django middleware. `origins`
guards the WebSockets, and `faults` has the error pages.
"""
