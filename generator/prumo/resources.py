"""Where the theme and the example projects are, in a wheel or in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parent
_DATA = PACKAGE / "_data" if (PACKAGE / "_data").is_dir() else PACKAGE.parents[1]

TEMPLATES = _DATA / "templates"
EXAMPLES = _DATA / "projects"

# The site's folder for the theme's files.
STATIC = "_static"


def static_files() -> dict[str, Path]:
    folder = TEMPLATES / "static"
    return {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*")) if path.is_file()}
