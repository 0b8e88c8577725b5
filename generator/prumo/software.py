"""The libraries that shape a memorial."""

from importlib.metadata import version

_LIBRARIES = "babel jinja2 markdown matplotlib nh3 numpy pint pydantic pyhanko scipy shapely weasyprint"


def library_versions() -> dict[str, str]:
    return {name: version(name) for name in _LIBRARIES.split()}
