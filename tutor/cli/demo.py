"""`porism demo`: make the sample class if there is none, and print its sign-ins."""

from tutor.accounts import cards
from tutor.cli.database import with_database
from tutor.demo.sample import sample_class


def demo() -> int:
    return with_database(_print_sign_ins)


def _print_sign_ins() -> int:
    print("Getting the sample class ready. Its work is generated, and checked…", flush=True)
    classroom = sample_class()
    print(f"\n{'':9}{'Username':18}Password")
    for user in (classroom.owner, *(enrolment.student for enrolment in classroom.students())):
        password = cards.password_for(user.card_seed) if user.card_seed else "(changed since)"
        role = "Teacher" if user.is_teacher else "Student"
        print(f"{role:9}{user.username:18}{password}")
    print("\nRun `porism serve`, and sign in as any of them.")
    return 0
