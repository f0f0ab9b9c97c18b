import io
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from scf_explorer.readers import ReadOptions, read_bytes

SAMPLES = Path(__file__).parent / "samples"


def read(content, nodes=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, "pasted", ReadOptions(**options), nodes and (nodes.encode(), "nodes.csv"))


def ties(network):
    """Weights by pair of labels, in alphabetical order where there is no direction."""
    order = tuple if network.directed else sorted
    ends = zip(network.sources, network.targets, network.weights.tolist(), strict=True)
    return {tuple(order((network.labels[a], network.labels[b]))): weight for a, b, weight in ends}


def sketch(network):
    """The network in a line: "a-b b-c:2 d" or, with directions, "a>b"."""
    found, mark = ties(network), ">" if network.directed else "-"
    edges = [mark.join(ends) + f":{weight:g}" * (weight != 1) for ends, weight in sorted(found.items())]
    return " ".join(edges + sorted(set(network.labels).difference(*found)))


def workbook(**sheets):
    """The bytes of an xlsx file. A sheet is a list of rows, or the XML of its rows. `_name` is hidden."""
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    def relations(*entries):
        items = "".join(
            f'<Relationship Id="r{n}" Type="{office}/{kind}" Target="{target}"/>'
            for n, (kind, target) in enumerate(entries)
        )
        return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{items}</Relationships>'

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>' if value else ""
        return f'<c r="{place}"><v>{value}</v></c>'

    def row(number, values):
        return (
            f'<row r="{number}">' + "".join(cell(f"{chr(65 + n)}{number}", v) for n, v in enumerate(values)) + "</row>"
        )

    hidden = ' state="hidden"'
    listed = "".join(
        f'<sheet name={quoteattr(name)} sheetId="{n + 1}"{hidden * name.startswith("_")} r:id="r{n}"/>'
        for n, name in enumerate(sheets)
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", relations(("officeDocument", "xl/workbook.xml")))
        archive.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns="{main}" xmlns:r="{office}"><sheets>{listed}</sheets></workbook>',
        )
        targets = [("worksheet", f"worksheets/sheet{n}.xml") for n in range(len(sheets))]
        archive.writestr("xl/_rels/workbook.xml.rels", relations(*targets))
        for (_, target), rows in zip(targets, sheets.values(), strict=True):
            data = rows if isinstance(rows, str) else "".join(row(n, values) for n, values in enumerate(rows, 1))
            archive.writestr(f"xl/{target}", f'<worksheet xmlns="{main}"><sheetData>{data}</sheetData></worksheet>')
    return buffer.getvalue()
