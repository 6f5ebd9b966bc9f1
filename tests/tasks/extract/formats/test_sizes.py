import gzip
import tracemalloc

import pytest
from wireplan.schemas.errors import InputError
from wireplan.schemas.settings import Settings
from wireplan.tasks.extract import extract
from wireplan.tasks.extract.formats import detect
from wireplan.tasks.extract.formats.workbook_size import check_size


def ods(*rows):
    """Each row is its repeats, then those of its blank cells and of its filled one."""
    filled = '<table:table-cell table:number-columns-repeated="{}" office:value-type="string"><text:p>x</text:p></table:table-cell>'  # noqa: E501
    lines = (
        f'<table:table-row table:number-rows-repeated="{repeats}">'
        f'<table:table-cell table:number-columns-repeated="{blanks}"/>{filled.format(cells) * bool(cells)}'
        "</table:table-row>"
        for repeats, blanks, cells in rows
    )
    return f'<table:table table:name="orders">{"".join(lines)}</table:table>'.encode()


@pytest.mark.parametrize(
    ("member", "xml"),
    [
        ("content.xml", ods((1, 1, 1), (2**20 - 2, 1024, 0), (1, 19, 1))),
        ("content.xml", ods((2**20, 1, 19))),
        ("sheet1.xml", b'<c r="A1"><v>1</v></c><c s="1" r="T1048576"><v>1</v></c>'),
    ],
    ids=["stray in ods", "repeated in ods", "stray in xlsx"],
)
def test_a_small_file_that_would_fill_the_memory_is_refused(member, xml):
    with pytest.raises(InputError, match="reaches to row 1,048,576 and column 20,"):
        check_size(xml, member, "orders")


def test_the_blank_rest_of_a_sheet_counts_for_nothing_and_each_sheet_by_itself():
    long, wide = ods((100_000, 1, 1), (2**20 - 100_000, 16_384, 0)), ods((1, 900, 1))
    assert check_size(long + wide, "content.xml", "week.ods") is None


def test_a_gzip_past_the_limit_is_refused_without_being_held(tmp_path, monkeypatch):
    monkeypatch.setattr(detect, "MAX_BYTES", 20_000_000)
    packed = gzip.compress(bytes(20_000_001), compresslevel=1)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="bytes unpacked"):
            detect.read_file(packed, "orders.csv.gz", None, None)
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_a_cell_past_the_limit_is_an_error_that_names_its_place(tmp_path):
    (tmp_path / "orders.csv").write_text(f"order_id,customer\n1,a\n2,{'x' * 100_001}\n")
    found = extract(str(tmp_path), Settings())["raw.findings"].filter(severity="error")
    assert found["file", "line"].rows() == [("orders.csv", 3)]
    assert "100,001 bytes in the column 'customer'" in found["message"].item()
