"""Signed configurations: the bundle, the keys, the rules of trust, and the runtime's store."""

from runtime.signing.refusals import Refusal
from runtime.signing.rules import Signer, Verified
from runtime.signing.store import Store

__all__ = ["Refusal", "Signer", "Store", "Verified"]
