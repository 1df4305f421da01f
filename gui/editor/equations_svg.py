"""The typeset equations as one picture, for a white page."""

from xml.etree import ElementTree

from core.model.latex import equations
from core.model.model import Model
from gui.theme import LIGHT
from gui.typesetting import typeset

_SVG = "http://www.w3.org/2000/svg"
_GAP = 12.0


def equations_svg(model: Model) -> bytes:
    """Letters are outlines, so it needs no font."""
    ElementTree.register_namespace("", _SVG)
    page, widest, top = ElementTree.Element(f"{{{_SVG}}}svg"), 0.0, _GAP
    ElementTree.SubElement(page, f"{{{_SVG}}}rect", fill=LIGHT.card)
    for left, right in equations(model):
        line = ElementTree.fromstring(typeset(f"{left} = {right}", LIGHT.ink))
        x, y, width, height = map(float, line.attrib["viewBox"].split())
        ElementTree.SubElement(page, f"{{{_SVG}}}g", transform=f"translate({_GAP - x:g} {top - y:g})").extend(line)
        widest, top = max(widest, width + 2 * _GAP), top + height + _GAP
    page.attrib |= {"width": f"{widest:.0f}", "height": f"{top:.0f}", "viewBox": f"0 0 {widest:.0f} {top:.0f}"}
    page[0].attrib |= {"width": page.attrib["width"], "height": page.attrib["height"]}
    return bytes(ElementTree.tostring(page, encoding="utf-8", xml_declaration=True))
