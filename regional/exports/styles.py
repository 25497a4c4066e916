"""QGIS styles. QGIS applies `name.qml` by itself when it opens `name.tif`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex

from regional.exports.vectors import round_levels
from regional.language import Translator

_QGIS_VERSION = "3.22.0"  # the oldest in which the styles were tried; later ones read them
_CATEGORY_COLOURS = "tab20"
_RAMP_START = 0.08  # a ramp's first colour is almost the white of the canvas


def graded_style(low: float, high: float, units: str, ramp: str, _: Translator) -> bytes:
    """Classes between round values, coloured along a Matplotlib ramp."""
    levels = round_levels(np.array([low, high]))
    classes = list(pairwise(levels))
    colours = colormaps[ramp](np.linspace(_RAMP_START, 1, len(classes)))
    limits = {"classificationMin": f"{levels[0]:.10g}", "classificationMax": f"{levels[-1]:.10g}"}
    renderer = Element("rasterrenderer", limits, type="singlebandpseudocolor", band="1")
    shader = SubElement(
        SubElement(renderer, "rastershader"), "colorrampshader", colorRampType="DISCRETE", clip="0"
    )
    for (start, end), colour in zip(classes, colours, strict=True):
        label = _("{start:g} – {end:g} {units}", start=float(start), end=float(end), units=units)
        # An item holds the values up to its own. QGIS leaves the last one open.
        value = "inf" if end == levels[-1] else f"{end:.10g}"
        SubElement(
            shader, "item", value=value, label=label.strip(), color=to_hex(colour), alpha="255"
        )
    return _document(renderer)


def category_style(labels: Sequence[str], first: int) -> bytes:
    """A colour for each label, whose values count up from `first`."""
    renderer = Element("rasterrenderer", type="paletted", band="1")
    palette = SubElement(renderer, "colorPalette")
    pairs = colormaps[_CATEGORY_COLOURS](np.arange(20))
    colours = [*pairs[0::2], *pairs[1::2]]  # each hue comes strong, then pale
    for number, label in enumerate(labels):
        colour = to_hex(colours[number % len(colours)])
        text = "".join(letter for letter in label if letter.isprintable())  # as XML demands
        value = str(first + number)
        SubElement(palette, "paletteEntry", value=value, label=text, color=colour, alpha="255")
    return _document(renderer)


def _document(renderer: Element) -> bytes:
    renderer.attrib |= {"opacity": "1", "alphaBand": "-1"}
    root = Element("qgis", version=_QGIS_VERSION, styleCategories="Symbology")
    SubElement(root, "pipe").append(renderer)
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True)
