"""Writes the clean snapshot's tables in the forms and notations of ERPs and spreadsheets, chosen at random."""

import csv
import html
import io
import quopri
import zipfile
from datetime import datetime, time, timedelta

import polars as pl
import xlsxwriter
import xlwt
from wireplan.schemas.inputs import INPUTS

from .snapshots import CLEAN

SAP_NAMES = {"order_id": "AUFNR", "machine_id": "ARBPL", "due": "GLTRP"}
TITLE = "09.11.2026   Dynamic List Display   {}"
PARSERS = {"integer": int, "number": float, "flag": lambda text: text == "true", "time": datetime.fromisoformat}


def typed_rows(table):
    """The header, and the rows as Python values."""
    header, *rows = csv.reader(io.StringIO(CLEAN[table]))
    parsers = [PARSERS.get(INPUTS[table].columns[name].kind, str) for name in header]
    return header, [[parse(cell) if cell else None for parse, cell in zip(parsers, row, strict=True)] for row in rows]


def typed_frame(table):
    header, rows = typed_rows(table)
    return pl.DataFrame(rows, schema=header, orient="row")


class Style:
    """One file's way of writing headers and cells."""

    def __init__(self, rng):
        self.rng = rng
        self.decimal, self.thousands = rng.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0")])
        self.places = rng.choice([None, 4])
        self.day = rng.choice(["%Y-%m-%d", "%d.%m.%Y", "%Y%m%d", "%d %b %Y", "%B %d, %Y", "%Y/%m/%d", "%d-%b-%y"])
        self.clock = rng.choice([" %H:%M:%S", " %I:%M:%S %p"])
        self.flags = rng.choice([("", "X"), ("no", "yes"), ("HAYIR", "EVET"), ("hayır", "evet"), ("0", "1")])
        self.no_date = rng.choice(["", "00000000", "00.00.0000", "NULL"])
        self.id_damage = rng.choice(["{}", "{}", "{}.0", "{:0>12}"])
        self.case = rng.choice([str, str.title, lambda name: name.replace("i", "İ").upper(), self._sap_name])

    def _sap_name(self, name):
        return SAP_NAMES.get(name, name)

    def rows(self, table):
        header, rows = typed_rows(table)
        names = [self.case(name).replace("_", self.rng.choice("_ ")) for name in header]
        return [names, *([self._cell(table, *cell) for cell in zip(header, row, strict=True)] for row in rows)]

    def _cell(self, table, name, value):
        kind = INPUTS[table].columns[name].kind
        if value is None:
            return self.no_date if kind == "time" else ""
        if kind == "number":
            text = f"{value:,}" if self.places is None else f"{value:,.{self.places}f}"
            return text.translate({ord(","): self.thousands, ord("."): self.decimal})
        if kind == "flag":
            return self.flags[value]
        if kind == "time":
            return self._time(value, name)
        return self.id_damage.format(int(value)) if name == "order_id" and table != "orders" else str(value)

    def _time(self, moment, name):
        if moment.time() != time():
            return moment.strftime(self.day + self.clock)
        if self.rng.random() < 0.5:
            return moment.strftime(self.day)
        return (moment - timedelta(days=name != "due")).strftime(f"{self.day} 24:00:00")


def encoded(rng, text):
    text = text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1254"]))


def as_delimited(rng, table):
    delimiter, rows = rng.choice(",;\t|"), Style(rng).rows(table)
    if rng.random() < 0.4:
        rows = [["", *(f" {cell} " for cell in row), ""] for row in rows]
    rows.insert(rng.randrange(1, len(rows) + 1), rng.choice([[], [""] * len(rows[0])]))
    out = io.StringIO()
    out.write(rng.choice(["", f"sep={delimiter}\n", f"{TITLE.format(1)}\n\n"]))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(out, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerows(rows)
    return encoded(rng, out.getvalue())


def as_framed(rng, table):
    rows = Style(rng).rows(table)
    if table != "snapshot":
        rows.append(["*", *[""] * (len(rows[0]) - 1)])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    header, *lines = ("|" + "|".join(map(str.ljust, row, widths)) + "|" for row in rows)
    rule = "-" * len(header)
    pages = (
        [TITLE.format(at), rule, header, f"|{rule[2:]}|", *lines[at : at + 2], rule] for at in range(0, len(lines), 2)
    )
    return encoded(rng, "\n\f".join("\n".join(page) for page in pages))


def as_html(rng, table):
    rows = "".join(f"<tr>{''.join(f'<td>{html.escape(c)}</td>' for c in row)}</tr>\n" for row in Style(rng).rows(table))
    page = f"<html><body><table><tr><td colspan=3>Weekly export</td></tr>\n{rows}</table></body></html>"
    if rng.random() < 0.3:
        return encoded(rng, page)
    charset = rng.choice(["utf-8", "windows-1254"])
    return (
        'MIME-Version: 1.0\nContent-Type: multipart/related;\n boundary="b"\n\n--b\n'
        f'Content-Type: text/html; charset="{charset}"\nContent-Transfer-Encoding: quoted-printable\n\n'
        f"{quopri.encodestring(page.encode(charset)).decode()}\n--b--\n"
    ).encode()


def as_parquet(rng, table):
    typed_frame(table).write_parquet(out := io.BytesIO())
    return out.getvalue()


def sheet_rows(rng, table):
    header, rows = typed_rows(table)
    return rng.choice([[], [["Weekly export"], []]]) + rng.choice([[header, *rows], Style(rng).rows(table)])


def xlsx(sheets):
    with xlsxwriter.Workbook(out := io.BytesIO(), {"default_date_format": "dd/mm/yy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 1, row)
    return out.getvalue()


def xls(sheets):
    book, date_style = xlwt.Workbook(), xlwt.easyxf(num_format_str="dd/mm/yy hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for at, cell in enumerate(row):
                sheet.write(number, at, cell, *[date_style] * isinstance(cell, datetime))
    book.save(out := io.BytesIO())
    return out.getvalue()


def ods(sheets):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{html.escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        if value is None:
            return "<table:table-cell></table:table-cell>"
        kind, attribute = {datetime: ("date", "date-value"), bool: ("boolean", "boolean-value")}.get(
            type(value), ("float", "value")
        )
        text = value.isoformat() if kind == "date" else str(value).lower()
        return f'<table:table-cell office:value-type="{kind}" office:{attribute}="{text}"></table:table-cell>'

    def sheet(name, rows):
        lines = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        return f'<table:table table:name="{name}">{lines}</table:table>'

    body = "".join(sheet(name, rows) for name, rows in sheets.items())
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest></manifest:manifest>")
        archive.writestr("content.xml", f"<office:document-content>{body}</office:document-content>")
    return out.getvalue()


def as_workbook(rng, table):
    return rng.choice([xlsx, xls, ods])({"Sayfa1": sheet_rows(rng, table)})


FORMS = (as_delimited, as_delimited, as_delimited, as_framed, as_html, as_parquet, as_workbook)


def write_in_random_forms(rng, folder):
    """Each table in a form of its own, under a name and an extension that say little about it."""
    folder.mkdir(parents=True, exist_ok=True)
    for table in CLEAN:
        name = rng.choice([table, table.upper(), table.title().replace("_", " ")])
        (folder / f"{name}.{rng.choice(['csv', 'txt', 'XLS'])}").write_bytes(rng.choice(FORMS)(rng, table))
    return folder
