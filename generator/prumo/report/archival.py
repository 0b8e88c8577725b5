"""What makes an issued PDF a PDF/A-3b, and ready to be signed."""

import io
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any


@dataclass(frozen=True)
class Archival:
    """`attachments` have a description and their content, by name."""

    attachments: Mapping[str, tuple[str, bytes]]
    time: datetime

    def options(self) -> dict[str, Any]:
        """WeasyPrint's."""
        from weasyprint import Attachment

        attachments = [
            Attachment(
                file_obj=io.BytesIO(data),
                name=name,
                description=description,
                created=self.time,
                modified=self.time,
                relationship="Data" if description.endswith(".json") else "Source",
            )
            for name, (description, data) in sorted(self.attachments.items())
        ]
        return {"pdf_variant": "pdf/a-3b", "attachments": attachments, "uncompressed_pdf": True}


def in_rgb(file: bytes) -> bytes:
    """A JPEG made for a printer is converted, as the PDF's colour profile is sRGB. Any other file stays as it is."""
    from PIL import Image

    with suppress(OSError, Image.DecompressionBombError), Image.open(io.BytesIO(file), formats=["JPEG"]) as picture:
        if picture.mode == "CMYK":
            picture.convert("RGB").save(converted := io.BytesIO(), "JPEG", quality=95, exif=picture.getexif())
            return converted.getvalue()
    return file


def ready_for_signing(_: object, file: Any) -> None:
    import pydyf

    # With a form already there, even the first signature can be shown to have changed nothing else.
    file.add_object(form := pydyf.Dictionary({"Fields": pydyf.Array(), "SigFlags": 3}))
    file.catalog["AcroForm"] = form.reference
    # WeasyPrint lists each attachment twice.
    file.catalog["AF"] = pydyf.Array(dict.fromkeys(file.catalog["AF"]))
    for each in file.objects:
        # Only streams are compressed: pyHanko takes minutes to read objects that are packed into one.
        if isinstance(each, pydyf.Stream) and "Filter" not in each.extra and each.extra.get("Type") != "/Metadata":
            each.compress = True
        if isinstance(each, pydyf.Stream):
            # PDF/A leaves no choice of smoothing to the viewer.
            each.extra.pop("Interpolate", None)
        if isinstance(each, dict) and each.get("Type") == "/Page":
            each["Resources"] = _own_resources(file, each)


def _own_resources(file: Any, page: Any) -> Any:
    """Were every page to list every figure, examining an update would take time as their product."""
    import pydyf

    def resolved(item: Any) -> Any:
        return file.objects[int(item.split()[0])] if isinstance(item, bytes) else item

    resources = pydyf.Dictionary(resolved(page["Resources"]))
    operators = (each for each in resolved(page["Contents"]).stream if isinstance(each, bytes | str))
    used = set(re.findall(r"/(\S+) Do", " ".join(map(str, operators))))
    figures = resolved(resources["XObject"])
    resources["XObject"] = pydyf.Dictionary({name: item for name, item in figures.items() if name in used})
    return resources
