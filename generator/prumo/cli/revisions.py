"""What `prumo verify` and `prumo diff` print for a person."""

from collections.abc import Sequence

from prumo.archive.records import Change, Changes, Verification

_MOST_LISTED = 40


def _say(line: str) -> None:
    """The words of someone else's file must not drive the terminal."""
    print("".join(each if each.isprintable() else " " for each in line))


def print_verification(outcome: Verification) -> None:
    _say(f"{outcome.path}: revision {outcome.revision or 'unknown'}")
    _say(f"intact        {'yes' if outcome.is_intact else 'NO'}")
    for fault in outcome.faults:
        _say(f"{'':14}{fault}")
    for each in outcome.signatures:
        when = f"{each.time.astimezone():%Y-%m-%d %H:%M UTC%z}" if each.time else "an unknown date"
        clock = "a timestamp" if each.is_timestamped else "the signer's own clock"
        _say(f'signed        by "{each.signer}" on {when}, by {clock}; certificate from "{each.issuer}"')
    if not outcome.signatures:
        _say("signed        NO")
    _say(f"trusted       {'yes' if outcome.is_trusted else 'NO'}")
    for each in outcome.signatures:
        if each.doubt:
            _say(f"{'':14}{each.signer}: {each.doubt}")
    differences = outcome.differences
    _say(f"same results  {'NOT CALCULATED' if differences is None else 'NO' if differences else 'yes'}")
    _list(differences or (), " " * 14, is_whole=True)
    for note in outcome.notes:
        _say(f"note: {note}")


def print_changes(changes: Changes, is_whole: bool) -> None:
    _say(f"{changes.old} -> {changes.new}{'' if changes else ': nothing changed'}")
    for title, listed in (("Inputs", changes.inputs), ("Verdicts", changes.verdicts), ("Results", changes.values)):
        if listed:
            print(f"\n{title} ({len(listed)})")
            _list(listed, "  ", is_whole or title != "Results")


def _list(changes: Sequence[Change], indent: str, is_whole: bool) -> None:
    from prumo.archive.changes import general_first

    shown = changes if is_whole else general_first(changes)[:_MOST_LISTED]
    for each in shown:
        old, new = ("nothing" if x is None else f"{x:.7g}" if isinstance(x, float) else x for x in (each.old, each.new))
        size = "" if each.relative is None else f" ({100 * each.relative:+.4g} %)"
        _say(f"{indent}{each.name}: {old} -> {f'{new} {each.unit}'.rstrip()}{size}")
    if len(shown) < len(changes):
        print(f"{indent}and {len(changes) - len(shown)} more, which --all lists")
