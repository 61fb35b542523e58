"""Recognises the column headings of a class list, in several languages."""

import re
import unicodedata
from collections.abc import Sequence

_WORDS = {
    "first": """firstname first firstnames givenname givennames given forename forenames fname
        christianname vorname prenom voornaam imie fornamn fornavn etunimi 名""",
    "last": """lastname last surname familyname family lname nachname familienname nomdefamille
        apellido apellidos achternaam cognome nazwisko sobrenome efternamn efternavn etternavn
        secondname lastinitial primerapellido apellido1 apellidopaterno sukunimi фамилия
        επωνυμο 姓""",
    "second": "segundoapellido apellido2 apellidomaterno",
    "name": """name names fullname displayname student students pupil pupils learner learners
        lastfirst lastnamefirstname surnameforename surnamefirstname firstandlastname nameofstudent
        nom nomcomplet nombre nombrecompleto nome naam namn navn eleve schuler alumno имя фио
        ονομα 姓名 氏名 名前 이름 الاسم""",
    "username": """username user login loginname loginid logon userid signin benutzername
        identifiant usuario gebruikersnaam логин""",
    "email": "email emailaddress mail emailadresse courriel correo correoelectronico adresseemail",
}
_WHOSE = re.compile(r"^(?:students?|pupils?|learners?|childs?|school|legal)(?=.)")
_JOINT = re.compile(r"(?i)[/&]| (?:and|of|of the|or|et|y|e|und|en|och|og|i|del?|des|van) ")


def _plain(cell: str) -> str:
    unbracketed = re.sub(r"\(.*?\)", "", cell)
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", unbracketed.casefold())))


_ROLES = {_plain(word): role for role, words in _WORDS.items() for word in words.split()}


def role_of(cell: str) -> str | None:
    """What a column with this heading holds: one of the keys of `_WORDS`, or None."""
    plain = _plain(cell[:60])
    without_owner = (plain.removeprefix("student"), _WHOSE.sub("", plain))
    if role := next((_ROLES[word] for word in (plain, *without_owner) if word in _ROLES), None):
        return role
    # "Surname/Family name", or "Nom et prénom"
    roles = {_ROLES.get(_plain(piece)) for piece in _JOINT.split(cell[:60])}
    if len(roles) == 1:
        return roles.pop()
    return "name" if roles <= {"name", "first", "last"} else None


def weight(row: Sequence[str]) -> int:
    """How much a row looks like the headings: 0 if no column of it would hold a name."""
    roles = set(map(role_of, row)) - {None}
    return len(roles) if roles & {"name", "first", "last"} else 0
