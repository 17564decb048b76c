"""Logging in, users and their roles, and the audit log."""

from engineering_web.accounts.pages import blueprint

__all__ = ["blueprint"]
