"""What a revision says of itself. The PDF carries a copy, so its signature covers every file listed here."""

import json
from collections.abc import Mapping
from typing import Annotated

from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, ValidationError

from prumo.errors import InputError, Problem
from prumo.project.bundle import is_plain_path
from prumo.project.schema.identity import Signer

FORMAT = 1
MANIFEST, RESULTS, PDF, CHECKSUM = "manifest.json", "results.json", "memorial.pdf", "memorial.sha256"
INPUTS, HTML = "inputs/", "html/"


def _inside(name: str) -> str:
    if not is_plain_path(name):
        raise ValueError(name)
    return name


class Manifest(BaseModel):
    """`files` has the SHA-256 of each. `reason` is why it was issued although not every check passes."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    format: int
    title: str
    revision: str
    issued: AwareDatetime
    language: str
    engineer: Signer
    reviewer: Signer | None
    is_ok: bool
    reason: str
    software: Mapping[str, str]
    files: Mapping[Annotated[str, AfterValidator(_inside)], str]

    def as_bytes(self) -> bytes:
        return self.model_dump_json(indent=1).encode() + b"\n"


def read_manifest(data: bytes, where: str) -> Manifest | None:
    """None if it is damaged."""
    try:
        if json.loads(data)["format"] > FORMAT:
            raise InputError(Problem("was issued in a later format, and needs a later Prumo.", where))
        return Manifest.model_validate_json(data)
    except (ValidationError, ValueError, LookupError, TypeError, RecursionError):
        return None
