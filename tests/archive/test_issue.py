import errno
import hashlib
import io
import json
import os
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pypdfium2
import pytest
from cryptography.hazmat.primitives.serialization import Encoding
from PIL import Image
from pyhanko.pdf_utils.reader import PdfFileReader
from pypdfium2 import PdfDocument, PdfImage

import prumo
from authority import PASSPHRASE
from support import page, rewrite, run, tree, write

SOFTHSM = next(Path("/usr/lib").glob("**/softhsm/libsofthsm2.so"), None)


def refusal(action, *arguments, **options):
    with pytest.raises(prumo.InputError) as error:
        action(*arguments, **options)
    return str(error.value)


def pdfsig(pdf):
    if not shutil.which("pdfsig"):
        pytest.skip("poppler is not installed")
    command = ["pdfsig", "-nocert", "-no-ocsp", pdf]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def test_from_the_command_line_with_a_failing_check(unsigned, authority):
    project, secret = unsigned.parents[1], {"PRUMO_PASSPHRASE": PASSPHRASE}
    write(project, "expected.toml", '[[expect]]\nsource = "x"\ntolerance = "1 %"\nvalues = { "prism.height" = 31 }')
    command = "issue", project, "--revision", "R01", "--pkcs12", authority.engineer.pkcs12
    assert "expected.prism.height" in refusal(prumo.issue, project, "R01", signing=None)
    done = run(*command, "--reason", "Motivo <b>aceito</b>.", "--timestamp", f"{authority.address}/time", env=secret)
    assert (done.returncode, done.stderr) == (0, "")
    checked = run("verify", project, "--trust", authority.root_file)
    assert checked.returncode == 0, checked.stdout
    assert re.search(
        'intact +yes\nsigned +by "Nome do Engenheiro" .*a timestamp.*\ntrusted +yes\nsame results +yes', checked.stdout
    )
    pages = pypdfium2.PdfDocument(project / "issued/R01/memorial.pdf")
    text = "".join(page.get_textpage().get_text_range() for page in pages)
    assert "Motivo <b>aceito</b>." in text
    assert "minuta" not in text.lower()
    assert not any(PASSPHRASE.encode() in data for data in tree(project).values())


def test_a_revision_holds_every_input_and_lists_every_file(unsigned):
    files, manifest = tree(unsigned), json.loads((unsigned / "manifest.json").read_bytes())
    inputs = {"site.toml", "templates/own.css", "project/project.toml", "project/text/observações.md"}
    assert {name.removeprefix("inputs/") for name in files if name.startswith("inputs/")} == inputs
    assert files.keys() - manifest["files"].keys() == {"manifest.json", "memorial.pdf", "memorial.sha256"}
    assert all(hashlib.sha256(files[name]).hexdigest() == made for name, made in manifest["files"].items())
    assert manifest["software"]["prumo"] == prumo.__version__


def test_what_can_be_checked_of_pdf_a_after_two_signatures(signed, authority):
    prumo.sign(signed, signing=authority.reviewer)
    data = (signed / "memorial.pdf").read_bytes()
    reader = PdfFileReader(io.BytesIO(data))
    root, metadata = reader.root, reader.root["/Metadata"].data.decode()
    assert re.match(rb"%PDF-1\.7\n%[\x80-\xff]{4}", data)
    assert root.get("/Version", "/1.7") == "/1.7"
    assert "/ID" in reader.trailer
    assert re.search(r'pdfaid:part(="|>)3', metadata)
    assert re.search(r'pdfaid:conformance(="|>)B', metadata)
    assert reader.trailer["/Info"]["/Producer"] in metadata
    (intent,) = root["/OutputIntents"]
    assert (intent["/S"], intent["/DestOutputProfile"].data[36:40]) == ("/GTS_PDFA1", b"acsp")
    attached = {each.get_object()["/UF"]: each.get_object() for each in root["/AF"]}
    assert {"manifest.json", "results.json", "project.toml", "site.toml"} < attached.keys()
    assert all(
        each["/AFRelationship"] in ("/Source", "/Data") and each["/EF"]["/F"]["/Subtype"] for each in attached.values()
    )
    for field in (each.get_object() for each in root["/AcroForm"]["/Fields"]):
        assert field["/F"] & 7 == 4
        assert field["/AP"]["/N"]["/Resources"]["/Font"]
    objects = (
        reader.get_object(ref)
        for n in range(reader.xrefs.total_revisions)
        for ref in reader.xrefs.explicit_refs_in_revision(n)
    )
    fonts = [each for each in objects if isinstance(each, dict) and each.get("/Type") == "/Font"]
    assert all("/DescendantFonts" in each or "/FontFile2" in each["/FontDescriptor"] for each in fonts)
    assert pdfsig(signed / "memorial.pdf").count("Signature is Valid") == 2
    drawn = subprocess.run(["pdftoppm", "-r", "9", signed / "memorial.pdf"], capture_output=True, check=True)
    assert not drawn.stderr
    outcome = prumo.verify(signed, trust=[authority.root_file])
    assert (outcome.is_ok, [each.signer for each in outcome.signatures]) == (
        True,
        ["Nome do Engenheiro", "Nome do Revisor"],
    )


def test_pictures_and_characters_that_pdf_a_forbids(unsigned):
    folder = unsigned.parents[1]
    (folder / "assets").mkdir()
    Image.new("CMYK", (8, 8), (0, 255, 255, 0)).save(folder / "assets" / "red.jpg")
    # No font has a code point that Unicode leaves unassigned.
    write(folder, "text/fotos.md", "# Fotos\n\n![Foto](assets/red.jpg)\n\n\u0378")
    assert re.search(r"fotos\.md:5.*U\+0378", refusal(prumo.issue, folder, "R01", signing=None))
    write(folder, "text/fotos.md", "# Fotos\n\n![Foto](assets/red.jpg)")
    made = prumo.issue(folder, "R01", signing=None) / "memorial.pdf"
    assert b"/Interpolate" not in made.read_bytes()
    (picture,) = (each for page in PdfDocument(made) for each in page.get_objects() if isinstance(each, PdfImage))
    assert b"/DeviceCMYK" not in made.read_bytes()
    assert picture.get_bitmap().to_pil().convert("RGB").getpixel((4, 4)) == pytest.approx((255, 0, 0), abs=3)


def test_a_revision_lists_those_issued_before_it(unsigned):
    later = prumo.issue(unsigned.parents[1], "R01", signing=None)
    table = re.search('<table class="revisions">.*?</table>', page(later / "html", "index.html"), re.DOTALL)
    assert re.findall(r"<td>(R\d+)</td><td>\d", table[0]) == ["R00", "R01"]


def test_refusals_leave_nothing_behind(unsigned, authority):
    project, good = unsigned.parents[1], authority.engineer
    assert "never overwritten" in refusal(prumo.issue, project, "r00", signing=good)
    shutil.rmtree(project / "issued")
    before, lone = sorted(project.parent.rglob("*")), authority.certify("Lone", authority.middle)
    for words, signing in (
        ("passphrase is wrong", replace(good, passphrase="other")),
        ("not a PKCS#12", replace(good, pkcs12=authority.root_file)),
        ("expired on", authority.signing(authority.certify("Old", authority.middle, days=(-20, -10)))),
        ('"Test intermediate" is missing', authority.signing(lone, [authority.root])),
        ("needs --timestamp", replace(good, long_term=True)),
        ("cannot be loaded", prumo.Signing(pkcs11=project / "none.so")),
    ):
        assert words in refusal(prumo.issue, project, signing=signing)
    assert "cannot name" in refusal(prumo.issue, project, "../R00", signing=good)
    rewrite(project.parent, ('art = "0"', ""), name="site.toml")
    assert "engineer.art" in refusal(prumo.issue, project, signing=good)
    assert sorted(project.parent.rglob("*")) == before


def test_a_full_disk_or_a_dead_timestamper_changes_nothing(signed, authority, monkeypatch):
    project, sync, calls = signed.parents[1], os.fsync, []
    before, address = tree(project), authority.address.replace("//", "//user:secret@")
    message = refusal(prumo.sign, signed, signing=replace(authority.reviewer, timestamp=f"{address}/none"))
    assert "no timestamp" in message
    assert "secret" not in message

    def fill(descriptor):
        calls.append(sync(descriptor))
        if len(calls) > 1:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill)
    assert "No space" in refusal(prumo.sign, signed, signing=authority.reviewer)
    assert "No space" in refusal(prumo.issue, project, "R01", signing=None)
    assert tree(project) == before


def test_a_key_among_the_inputs_is_refused(unsigned, authority):
    (assets := unsigned.parents[1] / "assets").mkdir()
    shutil.copy(authority.engineer.pkcs12, assets / "mine.bin")
    assert "private key" in refusal(prumo.check, unsigned.parents[1])


def test_long_term_validation_data(signed, authority):
    options = {"timestamp": f"{authority.address}/time", "long_term": True}
    authority.revoked.append(revoked := authority.certify("Revoked", authority.middle))
    assert "revoked" in refusal(prumo.sign, signed, signing=replace(authority.signing(revoked), **options))
    prumo.sign(signed, signing=replace(authority.reviewer, **options))
    outcome = prumo.verify(signed, trust=[authority.root_file])
    assert (outcome.is_ok, outcome.notes) == (True, ())
    assert [each.is_timestamped for each in outcome.signatures] == [False, True]


@pytest.mark.parametrize("certify", [False, True])
def test_a_pdf_signed_elsewhere_is_taken_back(unsigned, authority, tmp_path, certify):
    issued, back = (unsigned / "memorial.pdf").read_bytes(), tmp_path / "back.pdf"
    holder = authority.certify("Portal", authority.middle)
    assert not prumo.verify(unsigned, trust=[authority.root_file]).is_ok
    for words, data in (
        ("no new signature", issued),
        ("another PDF", authority.sign_elsewhere(issued.replace(b"%PDF-1.7", b"%PDF-1.6"), holder)),
    ):
        back.write_bytes(data)
        assert words in refusal(prumo.sign, unsigned, signed=back)
    back.write_bytes(authority.sign_elsewhere(issued, holder, certify=certify))
    prumo.sign(unsigned.parents[1], "R00", signed=back)
    assert (unsigned / "memorial.pdf").read_bytes() == back.read_bytes()
    outcome = prumo.verify(unsigned, trust=[authority.root_file])
    assert outcome.is_ok
    assert "No signature is in the name of the engineer" in outcome.notes[0]


@pytest.mark.skipif(not SOFTHSM, reason="SoftHSM is not installed")
def test_a_token(unsigned, authority, tmp_path, monkeypatch):
    import pkcs11
    from pkcs11.util import rsa, x509

    write(tmp_path, "hsm/softhsm.conf", f"directories.tokendir = {tmp_path / 'hsm'}")
    monkeypatch.setenv("SOFTHSM2_CONF", str(tmp_path / "hsm/softhsm.conf"))
    command = ["softhsm2-util", "--init-token", "--free", "--label", "A3", "--pin", "1234", "--so-pin", "5678"]
    subprocess.run(command, check=True, capture_output=True)
    holder, stored = (
        authority.certify("Token", authority.middle),
        {pkcs11.Attribute.TOKEN: True, pkcs11.Attribute.ID: b"1"},
    )
    with pkcs11.lib(str(SOFTHSM)).get_token(token_label="A3").open(rw=True, user_pin="1234") as session:
        session.create_object(rsa.decode_rsa_private_key(holder.for_pyhanko[1]["private_key"].parsed.dump()) | stored)
        session.create_object(x509.decode_x509_certificate(holder.certificate.public_bytes(Encoding.DER)) | stored)
    signing = prumo.Signing(pkcs11=SOFTHSM, passphrase="1234")
    assert "PIN is wrong" in refusal(prumo.sign, unsigned, signing=replace(signing, passphrase="0000"))
    assert "is missing" in refusal(prumo.sign, unsigned, signing=signing)
    prumo.sign(unsigned, signing=replace(signing, chain=[authority.saved(authority.middle)]))
    assert prumo.verify(unsigned, trust=[authority.root_file]).is_ok
    assert "Signature is Valid" in pdfsig(unsigned / "memorial.pdf")
