"""Files in each format, written by libraries other than those that read them where possible."""

import io
import json
import zipfile

import numpy as np
import pandas as pd
import pyogrio.raw
import shapely
import xlwt

FRAME = pd.DataFrame(
    {
        "id": ["007", "NA", "10054035000000000100"],
        "class": ["A", "b", "C1"],
        "buildings": [1250, 1.125, 3],
        "comune": ["Forlì", "Cefalù", "Norcia"],
    }
)
SQUARES = shapely.box([13.0, 13.2, 13.4], 42.0, [13.001, 13.201, 13.401], 42.001)


def workbook(suffix, sheets):
    stream = io.BytesIO()
    if suffix == "xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    sheet.write(r, c, value)
        book.save(stream)
    else:
        with pd.ExcelWriter(stream, engine={"xlsx": "openpyxl", "ods": "odf"}[suffix]) as writer:
            for name, rows in sheets.items():
                frame = pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object)
                frame.to_excel(writer, sheet_name=name, header=False, index=False)
    return stream.getvalue()


def grid(frame=FRAME):
    return [list(frame.columns), *frame.to_numpy().tolist()]


def layer(path, frame=FRAME, shapes=SQUARES, crs="EPSG:4326", **how):
    columns = [np.asarray(frame[name]) for name in frame]
    wkb = shapely.to_wkb(shapes)
    pyogrio.raw.write(path, wkb, columns, list(frame), geometry_type="Polygon", crs=crs, **how)
    return path


def geojson(frame=FRAME, shapes=SQUARES, **members):
    features = [
        {"type": "Feature", "properties": record, "geometry": shape and shape.__geo_interface__}
        for record, shape in zip(frame.to_dict("records"), shapes, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()
