"""Who is making a request: users and guests, signing up and in, passwords and invitations.

Classes and their lists of students belong to `tutor.classrooms`.
"""
