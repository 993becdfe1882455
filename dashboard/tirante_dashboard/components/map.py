"""The pydeck map. It asks no server for anything unless the street map is turned on."""

import json
from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import quote

import pydeck
import streamlit as st

from tirante.report.map_themes import Map
from tirante.report.maps import view_of
from tirante.report.palette import INK

_MOST_LABELS = 12
_STREETS = {
    "type": "raster",
    "tiles": ["https://tile.openstreetmap.org/{z}/{x}/{y}.png"],
    "tileSize": 256,
    "attribution": "© OpenStreetMap contributors",
}


class _CompactDeck(pydeck.Deck):  # type: ignore[misc]
    """Sends layers as they are written: pydeck's own JSON is indented, and four times the size."""

    def __init__(self, spec: dict[str, Any]) -> None:
        super().__init__(map_provider=None, map_style=None, tooltip={"text": "{n}\n{v}"})
        self._json = json.dumps(spec, separators=(",", ":"))

    def to_json(self) -> str:
        return self._json


def show_map(
    shown: Map,
    key: str,
    height: int = 380,
    width: int = 460,
    *,
    one_of: Sequence[Map] = (),
    marked_row: int | None = None,
    on_pick: Callable[[int], None] | None = None,
) -> None:
    """`width` is the least that the map is expected to get. `on_pick` receives a stock's row.

    Maps that are `one_of` a set open on the same view.
    """
    if shown.legend:
        with st.container(horizontal=True, gap="xsmall"):
            for colour, text in shown.legend:
                st.markdown(f':color[█]{{foreground="{colour}"}} :small[{text}]')
    place = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(shown.caption)
        streets = not one_of and st.toggle(
            "Street map",
            key=f"{key}_streets",
            persist_state="session",
            help="Needs the internet, and tells OpenStreetMap which area you are looking at.",
        )
    widest = max((shown, *one_of), key=lambda each: len(each.places.names))
    view = view_of(widest.places, width, height)
    layers = [*_shape_layers(shown), *_scale_layers(view.scale_bar, view.scale_label)]
    if marked_row is not None and (shape := shown.places.shape_holding(marked_row)) is not None:
        ring: dict[str, Any] = {
            "@@type": "ScatterplotLayer",
            "id": "marked",
            "getPosition": "@@=p",
            "filled": False,
        }
        ring |= {
            "data": [{"p": [shown.places.lon[shape], shown.places.lat[shape]]}],
            "stroked": True,
        }
        layers.append(
            ring
            | {
                "radiusMinPixels": 13,
                "radiusMaxPixels": 13,
                "lineWidthMinPixels": 2,
                "lineWidthMaxPixels": 2,
            }
        )
    spec = {
        "initialViewState": {"longitude": view.lon, "latitude": view.lat, "zoom": view.zoom},
        "views": [{"@@type": "MapView", "controller": True}],
        "mapProvider": "maplibre",
        "mapStyle": _style(streets),
        "layers": layers,
    }
    # A new key for a new place, or the map would stay where the user last dragged it.
    key = f"{key}_{view.lon:.4f}_{view.lat:.4f}"

    def picked() -> None:
        for objects in st.session_state[key]["selection"]["objects"].values():
            if objects and on_pick:
                on_pick(shown.places.first_row(objects[0]["i"]))

    place.pydeck_chart(
        _CompactDeck(spec),
        height=height,
        key=key,
        on_select=picked if on_pick else "ignore",
        alt=f"Map. {shown.caption}",
    )


def _style(streets: bool) -> str:
    layers: list[dict[str, Any]] = [
        {"id": "ground", "type": "background", "paint": {"background-color": "#EEF2F4"}}
    ]
    if streets:
        layers.append({"id": "streets", "type": "raster", "source": "streets"})
    style = {"version": 8, "sources": {"streets": _STREETS} if streets else {}, "layers": layers}
    return "data:application/json," + quote(json.dumps(style))


def _rgb(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))


def _shape_layers(shown: Map) -> list[dict[str, Any]]:
    places = shown.places
    points, polygons = [], []
    for index, name in enumerate(places.names):
        # deck.gl runs any text that starts with @@, and the tooltip fills in any {field}.
        name = name.replace("@@", "@\u2060@").replace("{", "{\u2060")
        shape = {"i": index, "n": name, "v": shown.values[index], "c": _rgb(shown.colours[index])}
        polygons += [shape | {"p": polygon} for polygon in places.polygons[index]]
        if not places.polygons[index]:
            position = [round(places.lon[index], 6), round(places.lat[index], 6)]
            points.append(shape | {"p": position, "r": shown.radii_px[index]})
    common = {"pickable": True, "getFillColor": "@@=c"}
    layers = [
        {"@@type": "SolidPolygonLayer", "id": "shapes", "data": polygons, "getPolygon": "@@=p"}
        | common,
        {
            "@@type": "ScatterplotLayer",
            "id": "points",
            "data": points,
            "getPosition": "@@=p",
            "getRadius": "@@=r",
            "radiusUnits": "pixels",
            "stroked": True,
            "getLineColor": [*_rgb(INK), 120],
            "lineWidthUnits": "pixels",
        }
        | common,
    ]
    if places.kind == "outlines":
        # Drawn a pixel wide at any zoom, so that buildings still show when a whole town is in view.
        edges = {"@@type": "PathLayer", "id": "edges", "data": polygons, "getPath": "@@=p[0]"}
        layers.append(edges | {"getColor": "@@=c", "widthUnits": "pixels", "getWidth": 1.5})
    if len(points) <= _MOST_LABELS:
        labels = [{"p": p["p"], "t": str(p["n"])[:30], "o": [0, p["r"]]} for p in points]
        layers.append(_text_layer("names", labels, "top"))
    return layers


def _scale_layers(bar: list[list[float]], label: str) -> list[dict[str, Any]]:
    line = {"@@type": "PathLayer", "id": "scale", "data": [{"p": bar}], "getPath": "@@=p"}
    return [
        line | {"getColor": _rgb(INK), "widthUnits": "pixels", "getWidth": 3},
        _text_layer("scale-label", [{"p": bar[0], "t": label, "o": [0, -4]}], "bottom", "start"),
    ]


def _text_layer(
    name: str, data: list[dict[str, Any]], baseline: str, anchor: str = "middle"
) -> dict[str, Any]:
    return {
        "@@type": "TextLayer",
        "id": name,
        "data": data,
        "getPosition": "@@=p",
        "getText": "@@=t",
        "getPixelOffset": "@@=o",
        "getSize": 14,
        "getColor": _rgb(INK),
        "getAlignmentBaseline": baseline,
        "getTextAnchor": anchor,
        "characterSet": "auto",
        "fontFamily": "sans-serif",
        "fontSettings": {"fontSize": 28},
    }
