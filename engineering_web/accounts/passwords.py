"""Passwords, and the limit on guessing them."""

import secrets
from datetime import timedelta

from flask_babel import gettext

from engineering_web.storage import NotFound, Store, User
from runtime.access.users import LOCK_S, MAX_FAILURES, MAX_PASSWORD, MIN_PASSWORD, Scrypt
from runtime.errors import InputError

MAX_NAME = 64


class Throttled(InputError):
    pass


def generate() -> str:
    """Some 79 bits, with no letters that look alike."""
    return "-".join(
        "".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(4)) for _ in range(4)
    )


def hashed(password: str) -> str:
    try:
        return Scrypt.of(password).model_dump_json()
    except InputError:
        raise InputError(
            gettext(
                "A password has %(least)s to %(most)s printable characters.",
                least=MIN_PASSWORD,
                most=MAX_PASSWORD,
            )
        ) from None


def count_attempt(store: Store, target: str) -> None:
    """Call it before judging a secret, and `forget_attempts` if that was right."""
    if not store.attempt(target, MAX_FAILURES, timedelta(seconds=LOCK_S)):
        raise Throttled(gettext("Too many wrong tries. Wait %(minutes)s minutes.", minutes=LOCK_S // 60))


def reset(store: Store, name: str) -> str:
    """Gives the user a new password, which also ends their sessions and any lock-out."""
    store.set_password(name, hashed(password := generate()))
    store.forget_attempts(f"login {name}")
    return password


def check(store: Store, name: str, password: str) -> User | None:
    """An unknown name takes as long, and is throttled alike, so that neither gives the users away."""
    count_attempt(store, f"login {name}")
    try:
        user = store.user(name)
    except NotFound:
        Scrypt.unmatchable().matches(password)
        return None
    if not Scrypt.model_validate_json(user.password_hash).matches(password) or user.disabled:
        return None
    store.forget_attempts(f"login {name}")
    return user
