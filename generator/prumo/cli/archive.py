"""The commands on issued revisions."""

import json
import os
from dataclasses import asdict
from getpass import getpass
from pathlib import Path
from typing import Annotated, Any

import typer

from prumo import api
from prumo.archive.records import Signing
from prumo.cli import revisions
from prumo.cli.messages import FAILED
from prumo.errors import InputError, Problem

app = typer.Typer()

Pkcs12 = Annotated[Path | None, typer.Option(metavar="FILE", help="An A1 certificate: a .pfx or .p12 file.")]
Pkcs11 = Annotated[Path | None, typer.Option(metavar="LIBRARY", help="The driver of an A3 token: a .dll or .so.")]
Token = Annotated[str | None, typer.Option(metavar="LABEL", help="Which token, if there are several.")]
Key = Annotated[str | None, typer.Option(metavar="LABEL", help="Which certificate on the token, if there are several.")]
Chain = Annotated[list[Path] | None, typer.Option(metavar="CERT", help="Intermediate certificates that the key lacks.")]
Trust = Annotated[list[Path] | None, typer.Option(metavar="CERT", help="A trusted root, or a folder of them.")]
Timestamp = Annotated[str | None, typer.Option(metavar="URL", help="An RFC 3161 timestamp server.")]
LongTerm = Annotated[bool, typer.Option("--long-term", help="Fetch and embed validation data. Needs --timestamp.")]
Named = Annotated[str | None, typer.Option(metavar="NAME", help="Of a project, this revision. By default, the last.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print it all as JSON.")]
_ANY_REVISION = typer.Argument(help="An issued folder, its PDF, or a project.")


def _signing(options: dict[str, Any]) -> Signing | None:
    """From a command's parameters, which have the names of its fields."""
    given = {name: options[name] for name in Signing.__dataclass_fields__ if options.get(name)}
    if not given.keys() & {"pkcs12", "pkcs11"}:
        if given:
            raise InputError(Problem("needs a key: --pkcs12 or --pkcs11.", f"--{next(iter(given)).replace('_', '-')}"))
        return None
    if (passphrase := os.environ.get("PRUMO_PASSPHRASE")) is None:
        try:
            passphrase = getpass("Passphrase: " if "pkcs12" in given else "PIN: ")
        except EOFError:
            passphrase = ""
    return Signing(**given, passphrase=passphrase)


@app.command()
def issue(
    context: typer.Context,
    project: Annotated[Path, typer.Argument(help="The project's folder.")],
    revision: Annotated[str | None, typer.Option(metavar="NAME", help="By default, the one in project.toml.")] = None,
    reason: Annotated[
        str, typer.Option(metavar="TEXT", help="Why it is issued with failing checks. It is printed.")
    ] = "",
    unsigned: Annotated[
        bool, typer.Option("--unsigned", help="To sign elsewhere, and then: prumo sign --signed.")
    ] = False,
    pkcs12: Pkcs12 = None,
    pkcs11: Pkcs11 = None,
    token: Token = None,
    key: Key = None,
    chain: Chain = None,
    trust: Trust = None,
    timestamp: Timestamp = None,
    long_term: LongTerm = False,
) -> None:
    """Freeze and sign a revision. The passphrase or PIN is asked for, or read from PRUMO_PASSPHRASE."""
    from prumo.archive.issue import issuable

    issuable(project, revision)
    if unsigned == bool(pkcs12 or pkcs11):
        raise InputError(Problem("give one of: --pkcs12 FILE, --pkcs11 LIBRARY, or --unsigned."))
    folder = api.issue(project, revision, signing=_signing(context.params), reason=reason)
    print(f"Issued {folder}. Its PDF carries the inputs, for anyone who has it to read.")
    if unsigned:
        print(f'Sign a copy of its memorial.pdf, then run: prumo sign "{folder}" --signed COPY.pdf')
    elif not trust:
        print(f'To confirm that its chain reaches a root, run: prumo verify "{folder}" --trust CERT')


@app.command()
def sign(
    context: typer.Context,
    path: Annotated[Path, _ANY_REVISION],
    revision: Named = None,
    signed: Annotated[
        Path | None, typer.Option(metavar="PDF", help="Take back a copy that was signed elsewhere.")
    ] = None,
    pkcs12: Pkcs12 = None,
    pkcs11: Pkcs11 = None,
    token: Token = None,
    key: Key = None,
    chain: Chain = None,
    trust: Trust = None,
    timestamp: Timestamp = None,
    long_term: LongTerm = False,
) -> None:
    """Add a signature to an issued revision. The earlier ones stay valid."""
    signing = _signing(context.params | ({"trust": None} if signed else {}))
    print(f"Signed {api.sign(path, revision, signing=signing, signed=signed, trust=trust or ())}")


@app.command()
def verify(
    path: Annotated[Path, _ANY_REVISION], revision: Named = None, trust: Trust = None, as_json: AsJson = False
) -> None:
    """Check, offline, that a revision is intact, signed and trusted, and that its results are still the same."""
    outcome = api.verify(path, revision, trust=trust or ())
    if as_json:
        answers = {name: getattr(outcome, name) for name in ("is_ok", "is_intact", "is_trusted")}
        print(json.dumps(answers | asdict(outcome), default=str))
    else:
        revisions.print_verification(outcome)
    if not outcome.is_ok:
        raise typer.Exit(FAILED)


@app.command()
def diff(
    project: Annotated[Path, typer.Argument(help="The project's folder, or the first of two paths to compare.")],
    old: Annotated[str | None, typer.Argument(help="A revision, or the second path. By default, the last.")] = None,
    new: Annotated[str | None, typer.Argument(help="A revision. By default, the working copy.")] = None,
    whole: Annotated[bool, typer.Option("--all", help="List every result that changed.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show which inputs, verdicts and results changed, and by how much."""
    changes = api.diff(project, old, new)
    if as_json:
        print(json.dumps(asdict(changes)))
    else:
        revisions.print_changes(changes, whole)
