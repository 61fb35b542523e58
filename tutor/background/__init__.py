"""Work for which no request waits.

`tasks` runs it on a Celery worker if one is up, and otherwise in a thread of this process.
`broker` is the connection to Celery and Redis. The apps define the work itself.
"""
