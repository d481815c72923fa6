"""XLSX packages as writers other than Excel lay them out."""

import zipfile

import pytest

from stressfield.errors import JobError
from stressfield.intake.files.grid import UNCALCULATED, Merge
from stressfield.intake.files.opening import read_grids
from tests.support.jobs import refusal

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CELLS = (
    '<row><c t="inlineStr"><is><t>A &amp; B</t></is></c><c/><c><v>2</v></c></row>'
    '<row hidden="1"><c t="s"><v>0</v></c><c t="n" s="1" r="C2"><v>1.1</v></c></row>'
)


def links(*targets):
    listed = (f'<Relationship Target="{to}" Id="{kind}" Type="{LINKS}/{kind}"/>' for kind, to in targets)
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{"".join(listed)}</Relationships>'


def parts(cells=CELLS, folder="xl", book="workbook.xml"):
    return {
        "_rels/.rels": links(("officeDocument", f"{folder}/{book}")),
        f"{folder}/{book}": f'<workbook xmlns="{MAIN}" xmlns:q="{LINKS}">'
        '<sheets><sheet q:id="worksheet" name="S"/></sheets></workbook>',
        f"{folder}/_rels/{book}.rels": links(
            ("worksheet", "../tabs/tab%201.xml"), ("styles", f"/{folder}/look.xml"), ("sharedStrings", "words.xml")
        ),
        f"{folder}/look.xml": f'<styleSheet xmlns="{MAIN}"><cellXfs><xf/><xf numFmtId="2"/></cellXfs></styleSheet>',
        f"{folder}/words.xml": f'<sst xmlns="{MAIN}"><si><t>主_x6841_</t><rPh><t>シュゲタ</t></rPh></si></sst>',
        "tabs/tab 1.xml": f'<worksheet xmlns="{MAIN}"><sheetData>{cells}</sheetData>'
        '<mergeCells><mergeCell ref="A1:B1"/></mergeCells></worksheet>',
    }


def pack(path, contents):
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in contents.items():
            archive.writestr(name, xml)
    return path


@pytest.fixture
def read(tmp_path):
    return lambda contents: read_grids(pack(tmp_path / "a.xlsx", contents), "a.xlsx", lambda cell: False)[0][0]


def strict(xml):
    xml = xml.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
    return xml.replace(LINKS, "http://purl.oclc.org/ooxml/officeDocument/relationships")


def prefixed(xml):
    return xml.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns=", "xmlns:x=")


VARIANTS = {
    "plain": parts(),
    "elsewhere": parts(folder="data", book="main.xml"),
    "backslashes": {name.replace("/", "\\"): xml.replace("../tabs/", "..\\tabs\\") for name, xml in parts().items()},
    "capitals": {name.upper(): xml for name, xml in parts().items()},
    "strict": {name: strict(xml) for name, xml in parts().items()},
    "prefixes": {name: prefixed(xml) for name, xml in parts().items()},
    "utf-16": {name: xml.encode("utf-16") for name, xml in parts().items()},
    "no root links": {name: xml for name, xml in parts().items() if name != "_rels/.rels"},
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_layout_of_a_package_gives_the_same_grid(read, variant):
    grid = read(VARIANTS[variant])
    assert grid.rows == [["A & B", "", "2"], ["主桁", "", "1.10"]]
    assert (grid.sheet, grid.merges, grid.hidden_rows) == ("S", [Merge(0, 0, 0, 1)], {1})


def test_a_package_with_no_styles_and_no_shared_strings(read):
    contents = parts(
        '<row><c t="inlineStr"><is><t>T1</t></is></c><c s="3"><v>1E2</v></c><c><v>text</v></c>'
        '<c t="d"><v>2026-09-28T00:00:00Z</v></c><c t="d"><v>2026-09-28T14:30:00</v></c></row>'
    )
    del contents["xl/look.xml"], contents["xl/words.xml"]
    assert read(contents).rows == [["T1", "100", "text", "2026-09-28", "2026-09-28T14:30:00"]]


def test_a_sheet_of_many_chunks_loses_no_row(read):
    rows = "".join(f'<row><c><v>{row}</v></c><c t="s"><v>{row}</v></c></row>' for row in range(3000))
    strings = "".join(f"<si><t>T{row}</t></si>" for row in range(3000))
    grid = read(parts(rows) | {"xl/words.xml": f'<sst xmlns="{MAIN}">{strings}</sst>'})
    assert grid.rows == [[str(row), f"T{row}"] for row in range(3000)]


def test_shared_formulas_and_formulas_with_no_value(read):
    grid = read(
        parts(
            '<row><c><f t="shared" si="0" ref="A1:B2">C1*$D$1</f><v>1</v></c><c t="str"><f>""</f><v/></c></row>'
            '<row><c t="str"><f>Z1</f></c><c><f si="0" t="shared"/></c></row>'
        )
    )
    assert grid.formulas == {(0, 0): "C1*$D$1", (0, 1): '""', (1, 0): "Z1", (1, 1): "D2*$D$1"}
    assert grid.rows == [["1", ""], [UNCALCULATED, UNCALCULATED]]


def test_a_threaded_comment_is_given_once_with_its_replies(read):
    thread = "".join(f'<threadedComment ref="A1"><text>{text}</text></threadedComment>' for text in ("Slip?", "Yes"))
    copy = '<comment ref="A1"><text><t>[Threaded comment] Comment: Slip? Reply: Yes</t></text></comment>'
    extra = {
        "tabs/_rels/tab 1.xml.rels": links(("comments", "notes.xml"), ("threadedComment", "threads.xml")),
        "tabs/notes.xml": f'<comments xmlns="{MAIN}"><commentList>{copy}</commentList></comments>',
        "tabs/threads.xml": f"<ThreadedComments>{thread}</ThreadedComments>",
    }
    assert read(parts() | extra).notes == {(0, 0): "Slip?\nYes"}


def test_fonts_that_are_offered_as_alternatives_keep_their_numbers(read):
    alternatives = "<AlternateContent><Choice><font/></Choice><Fallback><font/></Fallback></AlternateContent>"
    fonts = f'<fonts>{alternatives}<font><strike/></font><font><strike val="0"/></font></fonts>'
    styles = f'<styleSheet xmlns="{MAIN}">{fonts}<cellXfs><xf fontId="2"/><xf fontId="1"/></cellXfs></styleSheet>'
    assert read(parts() | {"xl/look.xml": styles}).struck == {(1, 2)}


@pytest.mark.parametrize("part", parts())
def test_xml_that_defines_entities_is_refused(read, part):
    contents = parts()
    contents[part] = '<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]>' + contents[part]
    with pytest.raises(JobError, match="is damaged"):
        read(contents)


@pytest.mark.parametrize(
    "sheet",
    [
        parts()["tabs/tab 1.xml"][:-60],
        parts('<row><c t="s"><v>-1</v></c></row>')["tabs/tab 1.xml"],
        parts('<row><c r="A1"><v>80</v></c><c r="A1"><v>100</v></c></row>')["tabs/tab 1.xml"],
        parts("<row><group><c><v>80</v></c></group></row>")["tabs/tab 1.xml"],
        parts("<group><row><c><v>80</v></c></row></group>")["tabs/tab 1.xml"],
    ],
    ids=["cut short", "no such string", "two values in a cell", "a cell out of place", "a row out of place"],
)
def test_a_sheet_that_cannot_be_read_whole_is_refused(read, sheet):
    with pytest.raises(JobError, match="is damaged"):
        read(parts() | {"tabs/tab 1.xml": sheet})


def test_an_xlsb_in_a_job_gets_the_advice_to_save_it_as_xlsx(job):
    folder = job(log="tendon,design_elongation [mm],elongation [mm]\nT,100,100")
    pack(
        folder / "pour.xlsb", {"_rels/.rels": links(("officeDocument", "xl/workbook.bin")), "xl/workbook.bin": b"\x83"}
    )
    problem = refusal("check", folder)
    assert "pour.xlsb: this is an Excel binary workbook" in problem and "save it as XLSX" in problem
