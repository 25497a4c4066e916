"""The abbreviations and references that a document uses, found in its own text."""

from __future__ import annotations

import re

from regional.language import Translator
from regional.messages import message
from regional.report.document.blocks import Block, Heading, Paragraph, texts_of

_ABBREVIATIONS = {
    "ANA": message("Brazil's National Water Agency"),
    "ART": message("record of technical responsibility"),
    "CC BY": message("Creative Commons Attribution licence"),
    "CEMADEN": message("Brazil's centre for monitoring disasters"),
    "CETESB": message("the environmental agency of São Paulo"),
    "CPRM": message("the Geological Survey of Brazil"),
    "CREA": message("Regional Council of Engineering and Agronomy"),
    "DNIT": message("Brazil's National Department of Transport Infrastructure"),
    "FUNCEME": message("the meteorology and water foundation of Ceará"),
    "GEV": message("generalized extreme value distribution"),
    "IDF": message("intensity-duration-frequency"),
    "INMET": message("Brazil's National Institute of Meteorology"),
    "IPCC": message("Intergovernmental Panel on Climate Change"),
    "NRCS": message("the conservation service of the United States"),
    "SIRGAS": message("Geocentric Reference System for the Americas"),
    "SSP": message("Shared Socioeconomic Pathway, a scenario of emissions"),
    "UTM": message("Universal Transverse Mercator projection"),
    "WGS": message("World Geodetic System"),
}

# By first author and year, as the text cites them.
_REFERENCES = {
    ("Australian Rainfall and Runoff", 2019): "Australian Rainfall and Runoff (2019). A guide to "
    "flood estimation. Geoscience Australia.",
    ("Australian Rainfall and Runoff", 2024): "Australian Rainfall and Runoff (2024). A guide to "
    "flood estimation, v. 4.2. Geoscience Australia.",
    ("Basso", 2019): "Basso, R. E. (2019). Tese de doutorado. Universidade Federal do Rio Grande "
    "do Sul.",
    ("Bell", 1969): "Bell, F. C. (1969). Generalized rainfall-duration-frequency relationships. "
    "Journal of the Hydraulics Division, 95.",
    ("Burn", 1990): "Burn, D. H. (1990). Evaluation of regional flood frequency analysis with a "
    "region of influence approach. Water Resources Research, 26.",
    ("CETESB", 1986): "CETESB (1986). Drenagem urbana: manual de projeto. São Paulo.",
    ("Chen", 1983): "Chen, C. (1983). Rainfall intensity-duration-frequency formulas. Journal of "
    "Hydraulic Engineering, 109.",
    ("Chow", 1988): "Chow, V. T.; Maidment, D. R.; Mays, L. W. (1988). Applied hydrology. "
    "McGraw-Hill.",
    ("DNIT", 2005): "DNIT (2005). Manual de hidrologia básica para estruturas de drenagem "
    "(IPR-715). Rio de Janeiro.",
    ("Fechine Sobrinho", 2011): "Fechine Sobrinho, V. (2011). Dissertação de mestrado. "
    "Universidade Federal do Ceará.",
    ("Hosking", 1997): "Hosking, J. R. M.; Wallis, J. R. (1997). Regional frequency analysis. "
    "Cambridge University Press.",
    ("Huff", 1990): "Huff, F. A. (1990). Time distributions of heavy rainstorms in Illinois. "
    "Illinois State Water Survey, Circular 173.",
    ("Keifer", 1957): "Keifer, C. J.; Chu, H. H. (1957). Synthetic storm pattern for drainage "
    "design. Journal of the Hydraulics Division, 83.",
    ("Koutsoyiannis", 1998): "Koutsoyiannis, D.; Kozonis, D.; Manetas, A. (1998). A mathematical "
    "framework for studying rainfall intensity-duration-frequency relationships. Journal of "
    "Hydrology, 206.",
    ("Koutsoyiannis", 1999): "Koutsoyiannis, D.; Xanthopoulos, T. (1999). Engineering hydrology. "
    "National Technical University of Athens.",
    ("Leclerc", 1972): "Leclerc, G.; Schaake, J. C. (1972). Derivation of hydrologic frequency "
    "curves. Massachusetts Institute of Technology, Report 142.",
    ("NRCS", 1986): "NRCS (1986). Urban hydrology for small watersheds. Technical Release 55.",
    ("Pfafstetter", 1957): "Pfafstetter, O. (1957). Chuvas intensas no Brasil. Rio de Janeiro.",
    ("Pinto", 2013): "Pinto, E. J. A. (2013). Atlas Pluviométrico do Brasil. CPRM.",
    ("Reed", 1999): "Reed, D. W.; Faulkner, D. S.; Stewart, E. J. (1999). The FORGEX method of "
    "rainfall growth estimation II. Hydrology and Earth System Sciences, 3.",
    ("Rigby", 2005): "Rigby, R. A.; Stasinopoulos, D. M. (2005). Generalized additive models for "
    "location, scale and shape. Applied Statistics, 54.",
    ("Taborga Torrico", 1974): "Taborga Torrico, J. J. (1974). Práticas hidrológicas. Rio de "
    "Janeiro.",
    ("Weiss", 1964): "Weiss, L. L. (1964). Ratio of true to fixed-interval maximum rainfall. "
    "Journal of the Hydraulics Division, 90.",
}


def _text_of(blocks: list[Block]) -> str:
    return "\n".join(text for block in blocks for text in texts_of(block))


def back_matter(blocks: list[Block], _: Translator) -> list[Block]:
    """A section with the works that these blocks cite, and the abbreviations in either."""
    text = _text_of(blocks)
    cited: list[Block] = [
        Paragraph(entry, "reference")
        for (author, year), entry in _REFERENCES.items()
        if re.search(rf"{author}[^()\n]{{0,30}}[( ]{year}\)", text)
    ]
    text += _text_of(cited)
    meanings = [
        f"{short}: {_(meaning)}"
        for short, meaning in _ABBREVIATIONS.items()
        if re.search(rf"\b{short}(?![A-Z])", text)
    ]
    return [
        Heading(_("References and abbreviations")),
        *cited,
        Paragraph("; ".join(meanings) + ".", "note"),
    ]
