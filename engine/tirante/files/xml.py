"""XML as plain data: no entity, document type or outside reference is ever followed."""

from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from tirante.errors import InputError
from tirante.files import archive, limits
from tirante.files.sources import Upload


def parse_xml(upload: Upload, what: str) -> Element:
    """The root, with no namespace left in any tag. `what` names the kind of file expected."""
    limits.XML_BYTES.check(len(upload.content), upload.name)
    if not archive.opening(upload.content).startswith(b"<"):
        problem = f"The file is {'not XML' if upload.content.strip() else 'empty'}."
        raise InputError(problem, f"Give {what}.", file=upload.name)
    try:
        root: Element = fromstring(upload.content.lstrip(b" \t\r\n"), forbid_dtd=True)
    except DefusedXmlException:
        raise InputError(
            "The XML declares a document type or entities, which Tirante does not follow.",
            "Remove the DOCTYPE.",
            file=upload.name,
        ) from None
    except (ParseError, LookupError, ValueError) as error:
        raise InputError(
            f"The XML is cut off or damaged ({error}).",
            "Save or download it again.",
            file=upload.name,
        ) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
