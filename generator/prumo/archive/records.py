"""What the public functions on revisions take and give. Quick to import."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

File = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Signing:
    """A key, in a `pkcs12` file or on a token that a `pkcs11` library reaches. `passphrase` is also a token's PIN."""

    pkcs12: File | None = None
    pkcs11: File | None = None
    token: str | None = None
    key: str | None = None
    passphrase: str = field(default="", repr=False)
    chain: Sequence[File] = ()
    trust: Sequence[File] = ()
    timestamp: str | None = field(default=None, repr=False)
    long_term: bool = False


@dataclass(frozen=True)
class Signature:
    """`time` is the signer's own word unless it `is_timestamped`. `doubt` says why it is not trusted, if it is not."""

    signer: str
    issuer: str
    time: datetime | None
    is_timestamped: bool
    doubt: str


@dataclass(frozen=True)
class Change:
    """`old` or `new` is None where there is nothing. `relative` is the change over the old size."""

    name: str
    old: float | str | None
    new: float | str | None
    relative: float | None = None
    unit: str = ""


@dataclass(frozen=True)
class Changes:
    """Results are in kN, m, s, with the largest relative change first."""

    old: str
    new: str
    inputs: tuple[Change, ...]
    verdicts: tuple[Change, ...]
    values: tuple[Change, ...]

    def __bool__(self) -> bool:
        return bool(self.inputs or self.verdicts or self.values)


@dataclass(frozen=True)
class Verification:
    """`faults` are why it is not intact. `differences` is None if it was not calculated again, and a note says why."""

    path: Path
    revision: str
    faults: tuple[str, ...]
    signatures: tuple[Signature, ...]
    differences: tuple[Change, ...] | None
    notes: tuple[str, ...]

    @property
    def is_intact(self) -> bool:
        return not self.faults

    @property
    def is_trusted(self) -> bool:
        return bool(self.signatures) and not any(each.doubt for each in self.signatures)

    @property
    def is_ok(self) -> bool:
        return self.is_intact and self.is_trusted and self.differences == ()
