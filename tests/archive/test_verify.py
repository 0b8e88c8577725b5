import hashlib
import io
import json
import random
import shutil
from contextlib import nullcontext

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields
from pyhanko.sign.signers import PdfTimeStamper

import prumo
from authority import day
from prumo.archive.revision import open_revision
from prumo.standards.nbr15421 import forces
from support import ROOT, rewrite, run, write

KEPT = ROOT / "tests" / "archive" / "format-1"


def updated(pdf, change):
    change(writer := IncrementalPdfFileWriter(io.BytesIO(pdf)))
    writer.write(output := io.BytesIO())
    return output.getvalue()


def replace_a_page(writer):
    page, _ = writer.find_page_for_modification(2)
    page.get_object()["/Contents"] = writer.add_object(generic.StreamObject(stream_data=b"0 0 99 99 re f"))
    writer.mark_update(page)


def cover_a_page(writer):
    fields.append_signature_field(
        writer, fields.SigFieldSpec("Cover", box=(0, 0, 590, 840), empty_field_appearance=True)
    )


def retitle(writer):
    writer.document_meta.title = "Another"
    writer.update_root()


@pytest.mark.parametrize("path", ["R00", "R00/memorial.pdf"])
def test_a_revision_of_format_1_opens_after_its_certificate_has_expired(path):
    outcome = prumo.verify(KEPT / path, trust=[KEPT / "root.pem"])
    assert (outcome.faults, outcome.differences, outcome.is_trusted) == ((), (), True)


def test_a_flipped_byte_anywhere(signed, tmp_path):
    data, copy = (signed / "memorial.pdf").read_bytes(), tmp_path / "copy.pdf"
    padding = data.rindex(b"0000>")
    for place in (0, padding, len(data) - 1, *random.Random(0).sample(range(data.rindex(b"/Contents <")), 8)):
        copy.write_bytes(data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :])
        assert not prumo.verify(copy).is_intact, place


@pytest.mark.parametrize("change", [replace_a_page, cover_a_page, retitle, None])
def test_an_appended_update(signed, authority, tmp_path, change):
    data, copy = (signed / "memorial.pdf").read_bytes(), tmp_path / "copy.pdf"
    copy.write_bytes(updated(data, change) if change else data + b"% more\n")
    assert not prumo.verify(copy, trust=[authority.root_file]).is_intact


def test_a_timestamp_that_draws_over_a_page(signed, authority, tmp_path):
    writer = IncrementalPdfFileWriter(io.BytesIO((signed / "memorial.pdf").read_bytes()))
    cover_a_page(writer)
    stamped = PdfTimeStamper(authority.timestamper(), "Cover").timestamp_pdf(writer, "sha256")
    (tmp_path / "copy.pdf").write_bytes(stamped.getvalue())
    assert "more than a signature" in prumo.verify(tmp_path / "copy.pdf").faults[0]


def test_a_damaged_last_revision_is_not_passed_over(signed):
    write(signed.with_name("R01"), "memorial.pdf", "")
    assert prumo.verify(signed.parents[1]).path.name == "R01"


def test_a_page_replaced_before_signing(unsigned, authority, tmp_path):
    altered = updated((unsigned / "memorial.pdf").read_bytes(), replace_a_page)
    (copy := tmp_path / "copy.pdf").write_bytes(
        authority.sign_elsewhere(altered, authority.certify("A", authority.middle))
    )
    assert "more than a signature" in prumo.verify(copy).faults[0]
    with pytest.raises(prumo.InputError, match="cannot be taken back"):
        prumo.sign(unsigned, signed=copy)


def test_changed_added_and_removed_files_and_a_manifest_rewritten_to_match(signed, authority):
    rewrite(signed, ("height = 30", "height = 31"), name="inputs/project/project.toml")
    write(signed, "html/.extra", "")
    (signed / "results.json").unlink()
    faults = {"inputs/project/project.toml was changed", "html/.extra was added", "results.json is missing"}
    assert set(prumo.verify(signed).faults) == faults
    manifest = json.loads((signed / "manifest.json").read_bytes())
    manifest["files"] = {
        name: hashlib.sha256((signed / name).read_bytes()).hexdigest()
        for name in manifest["files"]
        if name != "results.json"
    }
    write(signed, "manifest.json", json.dumps(manifest))
    assert set(prumo.verify(signed).faults) == faults | {"manifest.json was changed"}
    checked = run("verify", signed, "--trust", authority.root_file, "--json")
    assert (checked.returncode, json.loads(checked.stdout)["is_trusted"], checked.stderr) == (1, True, "")


def test_stripped_signatures(unsigned, authority):
    pdf = unsigned / "memorial.pdf"
    bare, once = pdf.read_bytes(), prumo.sign(unsigned, signing=authority.engineer).read_bytes()
    prumo.sign(pdf, signing=authority.reviewer)
    pdf.write_bytes(once)
    assert "lost a signature" in prumo.verify(unsigned).faults[0]
    pdf.write_bytes(bare)
    assert "signatures were removed" in prumo.verify(pdf).faults[0]


def test_trust_is_a_separate_answer(signed, authority):
    other = authority.saved(authority.certify("Test root", None, is_authority=True))
    for roots in ([], [other]):
        outcome = prumo.verify(signed, trust=roots)
        assert (outcome.is_intact, outcome.is_trusted, outcome.differences) == (True, False, ())


@pytest.mark.parametrize(("stamped", "doubt"), [(-15, ""), (None, "expired on"), (-5, "not valid at that time")])
def test_an_expired_certificate(unsigned, authority, tmp_path, stamped, doubt):
    old = authority.certify("Old", authority.middle, days=(-20, -10))
    data = authority.sign_elsewhere((unsigned / "memorial.pdf").read_bytes(), old, stamped and day(stamped))
    (tmp_path / "old.pdf").write_bytes(data)
    outcome = prumo.verify(tmp_path / "old.pdf", trust=[authority.root_file])
    assert outcome.is_ok == (not doubt)
    assert doubt in outcome.signatures[0].doubt
    with pytest.raises(prumo.InputError, match="has expired") if doubt else nullcontext():
        prumo.sign(unsigned, signed=tmp_path / "old.pdf")


def test_a_later_prumo_that_calculates_otherwise(signed, authority, monkeypatch):
    monkeypatch.setattr(forces.nominal_force, "body", lambda w: 0.011 * w)
    outcome = prumo.verify(signed, trust=[authority.root_file])
    assert (outcome.is_intact, outcome.is_trusted, outcome.is_ok) == (True, True, False)
    assert {each.name: each.relative for each in outcome.differences}["seismic.x.base_shear"] == pytest.approx(0.1)


def test_a_folder_under_another_name(signed):
    assert "holds revision R00" in open_revision(shutil.move(signed, signed.with_name("R07"))).faults[0]


def test_diff(unsigned):
    project = unsigned.parents[1]
    rewrite(project, ("format = 1", "# A comment\nformat = 1"))
    assert not prumo.diff(project)
    rewrite(project, ("height = 30", "height = 33"))
    rewrite(project, ("Texto.", "Outro."), name="text/observações.md")
    write(project, "expected.toml", '[[expect]]\nsource = "x"\ntolerance = "1 %"\nvalues = { "prism.height" = 31 }')
    changes = prumo.diff(project, "R00")
    inputs, values = ({each.name: each for each in listed} for listed in (changes.inputs, changes.values))
    assert inputs["project.toml: prism.height"].relative == pytest.approx(0.1)
    assert inputs["text/observações.md:3"].new == "Outro."
    assert values["seismic.x.base_moment"].relative == pytest.approx(0.21)
    assert "prism.size_x" not in values
    assert changes.verdicts == (prumo.Change("expected.prism.height", None, "fail"),)
    assert prumo.diff(unsigned / "memorial.pdf", project) == changes
    assert "prism.height: 30 -> 33 m (+10 %)" in run("diff", project).stdout
