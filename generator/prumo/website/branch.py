"""Pushes a site to a git branch, from a repository of its own, so that the user's checkout is not touched."""

import os
import re
import subprocess
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from prumo.errors import InputError, Problem
from prumo.website.output import PUBLISHED, Output

# A signed file must arrive byte for byte, and the branch's own links must stay mere files.
_SETTINGS = ("core.autocrlf=false", "core.symlinks=false", "core.longpaths=true", "commit.gpgsign=false")
# Set inside a hook, these would point every command at the user's own repository.
_OF_ANOTHER_REPOSITORY = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")


def _git(folder: Path, *arguments: str, may_fail: bool = False) -> str:
    command = ["git", *(part for setting in _SETTINGS for part in ("-c", setting)), *arguments]
    environment = {name: value for name, value in os.environ.items() if name not in _OF_ANOTHER_REPOSITORY}
    try:
        done = subprocess.run(
            command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace", check=False
        )
    except (OSError, ValueError):
        raise InputError(Problem("needs git, which could not be run.", "--git")) from None
    if done.returncode and not may_fail:
        # An address may hold a token.
        raise InputError(Problem(f"git says: {re.sub('//[^/ ]*@', '//', done.stderr.strip())}", "--git"))
    return "" if done.returncode else done.stdout.strip()


def push_to_branch(remote: str, branch: str, files: Mapping[str, bytes], only: str) -> None:
    """When a file is withdrawn the branch starts anew, or its history would still show it."""
    here, ref = Path(), f"refs/heads/{branch}"
    if not _git(here, "check-ref-format", "--normalize", ref, may_fail=True):
        raise InputError(Problem(f'"{branch}" cannot name a branch.', "--branch"))
    address = _git(here, "remote", "get-url", "--push", "--", remote, may_fail=True) or remote
    address = str(Path(address).resolve()) if Path(address).exists() else address
    name, email = (_git(here, "config", key, may_fail=True) for key in ("user.name", "user.email"))
    identity = "-c", f"user.name={name or 'Prumo'}", "-c", f"user.email={email or 'prumo@localhost'}"
    with TemporaryDirectory(prefix="prumo-", ignore_cleanup_errors=True) as temporary:
        work, tip = Path(temporary), ""
        _git(work, "init", "--quiet", "--template=")
        if ref in _git(work, "ls-remote", "--", address, ref).split():
            _git(work, "fetch", "--quiet", "--depth=1", "--", address, ref)
            _git(work, "checkout", "--quiet", "--detach", tip := _git(work, "rev-parse", "FETCH_HEAD"))
        output = Output(work)
        if tip and PUBLISHED not in output.parts:
            raise InputError(Problem(f'"{branch}" holds work that Prumo did not publish. Choose another.', "--branch"))
        is_withdrawing = bool(tip and output.parts[PUBLISHED].files.keys() - files.keys() - {".gitattributes"})
        output.publish({**files, ".gitattributes": b"* -text\n"}, only)
        _git(work, "add", "--all", "--force")
        tree = _git(work, "write-tree")
        if not tip or tree != _git(work, "rev-parse", "HEAD^{tree}"):
            parent = ("-p", tip) if tip and not is_withdrawing else ()
            commit = _git(work, *identity, "commit-tree", tree, *parent, "-m", "Publish the memorials")
            _git(work, "push", "--quiet", f"--force-with-lease={ref}:{tip}", "--", address, f"{commit}:{ref}")
