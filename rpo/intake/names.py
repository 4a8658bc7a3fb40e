"""The usual names for items, technologies, kinds of entity and units of energy."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, TypeVar

from core.labelled import Labelled
from core.sheets.reading.cells import Cell, CellError, as_text, quoted
from core.sheets.reading.columns import Kind
from core.sheets.reading.numbers import read_number
from core.text import folded
from rpo.engine.vocabulary import EntityKind, Item, Technology

T = TypeVar("T")
L = TypeVar("L", bound=Labelled)

_BLANKS = {"", "na", "nil", "none", "notapplicable"}
_FILLER = re.compile(r"\b(power|energy|plants?|projects?|based|the|a)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Names(Generic[T]):
    noun: str
    known: Mapping[str, T]
    advice: str

    def find(self, text: str) -> T | None:
        """Also finds “Small hydro power (SHP)” by either part."""
        outside, _, inside = text.partition("(")
        tries = (folded(form) for part in (text, outside, inside) for form in (part, _FILLER.sub("", part)))
        return next((self.known[each] for each in tries if each in self.known), None)

    def read(self, cell: Cell, decimal_comma: bool = False) -> T:
        if (found := self.find(as_text(cell)[:200])) is None:
            raise CellError(f"{quoted(cell)} is not a known {self.noun}. {self.advice}")
        return found


def is_blank(text: str | None) -> bool:
    return folded(text or "") in _BLANKS


def _named(noun: str, aliases: Mapping[L, str]) -> Names[L]:
    known = {folded(name): each for each, others in aliases.items() for name in (each, each.label, *others.split("|"))}
    return Names(noun, known, f"Use one of: {', '.join(each.label for each in aliases)}.")


ITEMS = _named(
    "item",
    {
        Item.CONSUMPTION: "Total consumption|Consumed|Electricity consumption|खपत|उपभोग|कुल खपत|ব্যবহার|ভোগ|খরচ",
        Item.OWN_GENERATION: "Self generation|Captive generation|स्वयं का उत्पादन|स्व उत्पादन|स्वयं उत्पादन|নিজস্ব উৎপাদন",
        Item.FROM_GENERATOR: "Purchase from generators|Purchased from generator|Purchase from generating company|"
        "उत्पादक से खरीद|उत्पादक से क्रय|উৎপাদক থেকে ক্রয়|উৎপাদকের থেকে ক্রয়",
        Item.FROM_LICENSEE: "Purchase from licensees|Purchased from licensee|Purchase from other licensee|"
        "Purchase from other licensees|Purchase from trader|लाइसेंसधारी से खरीद|अनुज्ञप्तिधारी से क्रय|লাইসেন্সধারী থেকে ক্রয়",
        Item.AT_POOLED_COST: "Pooled cost|Purchased at pooled cost|Purchase at APPC|APPC|पूल लागत पर खरीद|পুল মূল্যে ক্রয়",
        Item.SOLD: "Sold as certificate|Sold as REC|Sold as RECs|प्रमाणपत्र के रूप में बेचा|সার্টিফিকেট হিসাবে বিক্রি",
    },
)
TECHNOLOGIES = _named(
    "technology",
    {
        Technology.SOLAR_PV: "Solar|SPV|PV|Solar photovoltaic|Photovoltaic|सौर|सौर ऊर्जा|सौर पीवी|सोलर|সৌর|সৌরশক্তি|"
        "সৌর বিদ্যুৎ|সৌর পিভি",
        Technology.ROOFTOP_PV: "Rooftop|Rooftop solar|Solar rooftop|RTS|रूफटॉप सौर|ছাদের সৌর",
        Technology.SOLAR_THERMAL: "CSP|Concentrated solar|सौर तापीय|সৌর তাপ",
        Technology.HYBRID_SOLAR_THERMAL: "Solar thermal hybrid",
        Technology.WIND: "WTG|WEG|Windmill|Wind farm|पवन|पवन ऊर्जा|বায়ু|বায়ুশক্তি|বায়ু বিদ্যুৎ",
        Technology.SMALL_HYDRO: "SHP|Small hydel|Small hydroelectric|Mini hydro|Mini hydel|Micro hydro|Micro hydel|"
        "लघु जलविद्युत|लघु पनबिजली|लघु जल|ক্ষুদ্র জলবিদ্যুৎ|ছোট জলবিদ্যুৎ",
        Technology.LARGE_HYDRO: "LHP|Large hydel|बड़ी जलविद्युत|বৃহৎ জলবিদ্যুৎ",
        Technology.BIOMASS: "Rice husk|बायोमास|जैव ईंधन|বায়োমাস|জৈববস্তু",
        Technology.COGENERATION: "Bagasse|Cogen|Bagasse cogeneration|Bagasse cogen|Non-fossil fuel co-generation|खोई|"
        "सह उत्पादन|সহ উৎপাদন|আখের ছোবড়া",
        Technology.BIOMASS_GASIFIER: "Gasifier",
        Technology.BIOGAS: "बायोगैस|বায়োগ্যাস",
        Technology.MUNICIPAL_WASTE: "MSW|Municipal solid waste|Waste to energy|WTE|RDF|नगरीय अपशिष्ट|পৌর বর্জ্য",
        Technology.OTHER: "Other RE|New technology|Geothermal|अन्य|অন্যান্য",
    },
)
ENTITY_KINDS = _named(
    "kind of entity",
    {
        EntityKind.LICENSEE: "Licensee|Discom|Distribution company",
        EntityKind.CAPTIVE: "CPP|CGP|Captive consumer",
        EntityKind.OPEN_ACCESS: "OA|Open access consumer|Open access user|Third party|Third party buyer",
    },
)

_KWH_IN = {
    1: "kWh|kWhr|kWhs|unit|units|kilowatt hour|kilowatt hours|यूनिट|इकाई|किलोवाट घंटा|ইউনিট|কিলোওয়াট ঘণ্টা",
    10**3: "MWh|MWhr|MWhs|megawatt hour|megawatt hours|thousand units|000 kWh|000 units|मेगावाट घंटा|মেগাওয়াট ঘণ্টা",
    10**5: "lakh units|lakh unit|lakh kWh|lakhs units|lac units|lac kWh|LU|LUs|लाख यूनिट|লক্ষ ইউনিট|লাখ ইউনিট",
    10**6: "MU|MUs|GWh|MkWh|million units|million unit|million kWh|मिलियन यूनिट|एमयू|মিলিয়ন ইউনিট",
    10**7: "crore units|crore kWh",
}
UNITS = Names(
    "unit of energy",
    {folded(name): kwh for kwh, names in _KWH_IN.items() for name in names.split("|")},
    "Use kWh, MWh, MU, GWh or lakh units.",
)

_WITH_UNIT = re.compile(r"(.*\d) ?([^\d.,%)]{2,})")


def _read_energy(cell: Cell, decimal_comma: bool) -> tuple[Decimal, int | None]:
    """The figure, and the kWh in its unit if the cell gives one."""
    if isinstance(cell, str) and (both := _WITH_UNIT.fullmatch(cell[:100])) and (unit := UNITS.find(both[2])):
        return read_number(both[1], decimal_comma), unit
    return read_number(cell, decimal_comma), None


ENERGY = Kind(_read_energy, is_figure=True)
