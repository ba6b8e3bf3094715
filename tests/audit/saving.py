"""Save rows of text in each kind of file."""

import csv
import io
import json

import openpyxl


def table(rows, delimiter=",", newline="\n"):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0], delimiter=delimiter, lineterminator=newline)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def json_lines(rows):
    return "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


KINDS = {
    "claims.jsonl": lambda rows: json_lines(rows).encode(),
    "claims.json": lambda rows: json.dumps(rows, indent=2).encode(),
    "claims.csv": lambda rows: table(rows).encode(),
    "claims.tsv": lambda rows: table(rows, "\t").encode(),
    "claims.xlsx": lambda rows: workbook([list(rows[0]), *(list(row.values()) for row in rows)]),
}
