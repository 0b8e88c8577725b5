"""What one table needs of another. This reads the document as written, which may have other faults."""

from collections.abc import Iterator, Mapping
from typing import Any

from prumo.errors import suggest
from prumo.project.schema.actions import NOTIONAL, OUT_OF_PLUMB, WIND
from prumo.project.toml_lines import KeyPath

Gap = tuple[KeyPath, str]

_LATEST = {"concrete": "NBR 6118:2026", "steel": "NBR 8800:2024", "wind": "NBR 6123:2023", "loads": "NBR 6120:2019"}
_LOADS_ON_FLOORS = ("floor_loads", "line_loads", "point_loads")


def _table(holder: Any, key: str) -> dict[str, Any]:
    entries = holder.get(key) if isinstance(holder, dict) else None
    return entries if isinstance(entries, dict) else {}


def _items(holder: Any, key: str) -> list[tuple[int, dict[str, Any]]]:
    entries = holder.get(key) if isinstance(holder, dict) else None
    return [(i, item) for i, item in enumerate(entries) if isinstance(item, dict)] if isinstance(entries, list) else []


def gaps(document: Mapping[str, Any]) -> Iterator[Gap]:
    if not any(document.get(subject) for subject in ("building", "frames", "storey_tables")):
        yield ("building",), "there is nothing to calculate: give [building], [frames] or [storey_tables]."
    if "building" in document and "frames" in document:
        yield ("frames",), "a project has a building or explicit frames, not both."
    if WIND in document and "building" not in document:
        yield (WIND,), 'this is the wind on a [building]. For frames, give an action of kind = "wind" its loads.'
    yield from _editions(document)
    yield from _actions(document)
    for name, frame in _table(document, "frames").items():
        yield from _frame_references(("frames", name), frame)


def _editions(document: Mapping[str, Any]) -> Iterator[Gap]:
    needed = {WIND: "[wind]"} if WIND in document else {}
    for table, key in (("materials", "type"), ("storey_tables", "material")):
        for name, entry in _table(document, table).items():
            if isinstance(entry, dict) and entry.get(key) in ("concrete", "steel"):
                needed.setdefault(entry[key], f"[{table}.{name}]")
    for name, action in _table(document, "actions").items():
        if any(load.keys() & {"use", "layers", "wall"} for key in _LOADS_ON_FLOORS for _, load in _items(action, key)):
            needed.setdefault("loads", f"[actions.{name}]")
    for code, user in needed.items() if "codes" in document else ():
        if code not in _table(document, "codes"):
            yield ("codes", code), f'{user} needs the edition of its standard, as in {code} = "{_LATEST[code]}".'


def _actions(document: Mapping[str, Any]) -> Iterator[Gap]:
    actions, is_building = _table(document, "actions"), "building" in document
    for name, action in actions.items():
        is_wind = isinstance(action, dict) and action.get("kind") == WIND
        if is_building and (is_wind or name == WIND):
            yield ("actions", name), "a building's wind comes from the [wind] table."
        for key in () if is_building else _LOADS_ON_FLOORS:
            if _items(action, key):
                yield (
                    ("actions", name, key),
                    "these are for a [building]. Frames have their loads in [frames.NAME.loads].",
                )
    known = [*actions, *((WIND, OUT_OF_PLUMB) if is_building else ()), NOTIONAL]
    for name in _table(document, "combinations"):
        for action in _table(document["combinations"], name).keys() - {"kind"}:
            if action not in known:
                yield ("combinations", name, action), f"there is no such action. {suggest(action, known)}"
            elif action == WIND and is_building and WIND not in document:
                yield ("combinations", name, action), "the project has no [wind] table."


def _frame_references(at: KeyPath, frame: Any) -> Iterator[Gap]:
    uses: list[tuple[KeyPath, str, Any]] = []
    for key in ("supports", "springs"):
        uses += [((key, node), "node", node) for node in _table(frame, key)]
    for name, member in _table(frame, "members").items():
        uses.append((("members", name, "nodes"), "node", member.get("nodes") if isinstance(member, dict) else None))
    uses += [(("levels", index, "hold"), "node", level.get("hold")) for index, level in _items(frame, "levels")]
    for action, loads in _table(frame, "loads").items():
        for key in ("nodes", "settlements"):
            uses += [(("loads", action, key, node), "node", node) for node in _table(loads, key)]
        for index, load in _items(loads, "members"):
            uses.append((("loads", action, "members", index, "member"), "member", load.get("member")))
    for path, kind, names in uses:
        known = _table(frame, f"{kind}s")
        for name in names if isinstance(names, list) else [names]:
            if known and type(name) in (str, int) and str(name) not in known:
                yield (*at, *path), f'this frame has no {kind} "{name}". {suggest(str(name), known)}'
