"""The usual names for items, technologies, kinds of entity and units of energy."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Generic, TypeVar

from core.labelled import Labelled
from core.sheets.reading.cells import Cell, CellError, Suffixed, as_text, quoted
from core.sheets.reading.columns import Kind
from core.sheets.reading.numbers import read_number
from core.text import folded
from rpo.engine.vocabulary import BUILDS_CONSUMPTION, ConsumptionPart, EntityKind, Item, Technology

T = TypeVar("T")
L = TypeVar("L", bound=Labelled)

_BLANKS = {"", "na", "n/a", "n.a", "nil", "none", "not applicable", "लागू नहीं", "প্রযোজ্য নয়"}
_FILLER = re.compile(r"\b(power|energy|plants?|projects?|based|the|a|an)\b", re.IGNORECASE)
# They say how a figure was got, or which plant it is, and never whether it counts.
_HARMLESS = re.compile(
    r"(?:(?:as )?per (?:sldc|rldc|rea|sea|meters?|invoices?|bills?|energy accounts?)|actuals?|audited|final|provisional"
    r"|metered|revised|gross|net|ex[ -]?bus|incl(?:uding|\.)? (?:t ?& ?d )?loss(?:es)?|(?:long|medium|short)[ -]term"
    r"|(?:intra|inter)[ -]?state|(?:within|outside) (?:the )?state|ppa|psa|preferential tariff|ground[ -]mounted"
    r"|grid[ -]connected|utility[ -]scale|on ?shore|off ?shore|new|old|existing|imported|domestic|r?lng|apm|pit ?head"
    r"|(?:phase|unit|stage|block|plant|line|lot)[ -]*(?:[ivx]+|\d+)|(?:up ?to|below|[<≤]=?) ?(?:2[0-5]|1?\d) ?mw"
    r"|(?:2[0-5]|1?\d)(?:\.\d+)? ?mwp?|(?:[a-z]|[ivx]+|\d\d?)(?: ?(?:[-+=]|to) ?(?:[a-z]|[ivx]+|\d\d?))*"
    r")\W*",
    re.IGNORECASE,
)


def is_harmless(remark: str) -> bool:
    return all(len(part) < 60 and _HARMLESS.fullmatch(part.strip()) for part in remark.split(","))


@dataclass(frozen=True)
class Names(Generic[T]):
    noun: str
    known: Mapping[str, T]
    advice: str
    allows_remarks: bool = True
    only_describe: Collection[T] = ()  # in brackets after another name, these add to it and do not contradict it
    spelt: Mapping[str, T] = field(default_factory=dict)  # as `known`, but with the words apart

    def find(self, text: str) -> T | None:
        """Also finds “Small hydro (SHP)” and “पवन / Wind” by their parts, unless these disagree.

        A remark in brackets must be a name too, or be known to change nothing.
        """
        if (whole := self._exactly(text)) is not None:
            return whole
        texts = [part for part in re.split("[(/]", text) if folded(part)]
        parts = [self._exactly(part) for part in texts]
        found = set(parts)
        if self.allows_remarks and "/" not in text:
            named = [each for each in parts if each is not None]
            found = {*named[:1], *(each for each in named if each not in self.only_describe)}
            if not all(each is not None or is_harmless(part) for each, part in zip(parts, texts, strict=True)):
                return None
        return found.pop() if len(found) == 1 else None

    def _exactly(self, text: str) -> T | None:
        return self.known.get(folded(text), self.known.get(folded(_FILLER.sub("", text))))

    def read(self, cell: Cell, decimal_comma: bool = False) -> T:
        if (found := self.find(as_text(cell)[:200])) is None:
            raise CellError(f"{quoted(cell)} is not a known {self.noun}. {self.advice}")
        return found


def is_blank(text: str | None) -> bool:
    return (text or "").lower().strip(" .-–—") in _BLANKS


def or_blank(kind: Kind[Any]) -> Kind[Any]:
    """For a column in which a dash or “N/A” means that there is nothing to give."""

    def read(cell: Cell, decimal_comma: bool) -> Any:
        return None if isinstance(cell, str) and is_blank(cell) else kind.read(cell, decimal_comma)

    return replace(kind, read=read)


def _named(noun: str, aliases: Mapping[L, str], only_describe: Collection[L] = ()) -> Names[L]:
    spelt = {name: each for each, others in aliases.items() for name in (each.value, each.label, *others.split("|"))}
    advice = f"Use one of: {', '.join(each.label for each in aliases)}."
    return Names(noun, {folded(name): each for name, each in spelt.items()}, advice, True, only_describe, spelt)


ITEMS = _named(
    "item",
    {
        Item.CONSUMPTION: "Total consumption|Consumed|Consumption of electricity|"
        "Electricity consumption|Total consumed|खपत|उपभोग|कुल खपत|"
        "कुल उपभोग|बिजली खपत|विद्युत खपत|ऊर्जा खपत|ব্যবহার|মোট ব্যবহার|বিদ্যুৎ ব্যবহার|ভোগ|খরচ",
        Item.OWN_GENERATION: "Own RE generation|Own plants|Own renewable generation|Self generation|Captive generation|"
        "निजी उत्पादन|अपना उत्पादन|स्वयं का उत्पादन|स्व उत्पादन|स्वयं उत्पादन|নিজস্ব উৎপাদন",
        Item.FROM_GENERATOR: "Purchase from generators|Purchased from generator|Purchase from generating company|"
        "Bought from generators|Purchase from generating companies|Purchase from IPPs|"
        "Purchases from generators|Purchased from generators|Purchase from RE generator|Purchase from IPP|"
        "जनरेटर से खरीद|उत्पादक से खरीद|उत्पादक से क्रय|উৎপাদকের কাছ থেকে ক্রয়|উৎপাদক থেকে কেনা|উৎপাদক থেকে ক্রয়|"
        "উৎপাদকের থেকে ক্রয়",
        Item.FROM_LICENSEE: "Purchase from licensees|Purchased from licensee|Purchase from other licensee|"
        "Purchases from licensees|Purchases from other licensees|Purchase from discom|Purchase from other licensees|"
        "Purchase from traders|Purchased from licensees|Purchased from other licensees|"
        "Purchase from trader|लाइसेंसधारी से क्रय|अनुज्ञप्तिधारी से खरीद|लाइसेंसधारी से खरीद|अनुज्ञप्तिधारी से क्रय|"
        "লাইসেন্সধারীর কাছ থেকে ক্রয়|লাইসেন্সধারীর থেকে ক্রয়|লাইসেন্সধারী থেকে ক্রয়",
        Item.AT_POOLED_COST: "At pooled cost|At APPC|Purchases at pooled cost|Pooled cost purchase|APPC purchase|"
        "Pooled cost|Purchased at pooled cost|Purchase at APPC|APPC|पूल लागत पर क्रय|पूल लागत पर खरीद|"
        "পুল মূল্যে ক্রয়",
        Item.SOLD: "Sold as certificate|Sold as REC|Sold as RECs|प्रमाणपत्र के रूप में बेचा|সার্টিফিকেট হিসাবে বিক্রি",
        Item.PART: "Of which",
        Item.FOSSIL_GENERATION: "Own generation from fossil fuels|Fossil generation|"
        "Own fossil fuel generation|Own conventional generation|"
        "Own thermal generation",
        Item.OPEN_ACCESS_PURCHASE: "Open access purchases|Purchase through open access|Purchased through open access",
        Item.LICENSEE_SUPPLY: "Supply from licensee|Supply from discom|Discom supply|Drawn from licensee",
        Item.BANKED_DRAWN: "Banked energy withdrawn|Drawal of banked energy|Energy drawn from banking",
        Item.RENEWABLE_USED: "RE used|RE consumed|Renewable energy consumed",
        Item.SALES: "Sales|Sale to others|Electricity sold to others|Energy sold to others|Third party sales",
        Item.BANKED: "Electricity banked",
    },
    [item for item in Item if item in BUILDS_CONSUMPTION],
)
TECHNOLOGIES = _named(
    "technology",
    {
        Technology.SOLAR_PV: "Solar|SPV|PV|Solar photovoltaic|Photovoltaic|Solar SPV|Solar park|"
        "Ground mounted solar|Floating solar|सौर|सौर ऊर्जा|सौर पीवी|सोलर|सोलर पीवी|सौर फोटोवोल्टिक|सौर विद्युत|সৌর|"
        "সৌরশক্তি|সৌর বিদ্যুৎ|সৌর পিভি|সোলার|সোলার পিভি",
        Technology.ROOFTOP_PV: "Rooftop|Rooftop solar|Solar rooftop|Rooftop SPV|Solar rooftop PV|Solar PV rooftop|"
        "RTS|रूफटॉप सौर|ছাদের সৌর",
        Technology.SOLAR_THERMAL: "CSP|Solar CSP|Concentrated solar|सौर तापीय|সৌর তাপ",
        Technology.HYBRID_SOLAR_THERMAL: "Solar thermal hybrid",
        Technology.WIND: "WTG|WEG|Windmill|Wind farm|पवन|पवन ऊर्जा|বায়ু|বায়ুশক্তি|বায়ু বিদ্যুৎ",
        Technology.SMALL_HYDRO: "SHP|Small hydel|Small hydroelectric|Mini hydro|Mini hydel|Micro hydro|Micro hydel|"
        "Hydro small|Hydel small|Small HEP|Mini/micro hydro|MHP|लघु जल विद्युत परियोजना|छोटी पनबिजली|लघु जलविद्युत|"
        "लघु पनबिजली|लघु जल|ক্ষুদ্র জলবিদ্যুৎ|ছোট জলবিদ্যুৎ",
        Technology.LARGE_HYDRO: "LHP|Hydro large|Large hydel|बड़ी जलविद्युत|বৃহৎ জলবিদ্যুৎ",
        Technology.BIOMASS: "Rice husk|बायोमास|जैव ईंधन|বায়োমাস|জৈববস্তু",
        Technology.COGENERATION: "Bagasse|Cogen|Bagasse cogeneration|Bagasse cogen|Non-fossil fuel co-generation|"
        "Biomass bagasse|Cogeneration bagasse|खोई|बगास|सह उत्पादन|সহ উৎপাদন|আখের ছোবড়া",
        Technology.BIOMASS_GASIFIER: "Gasifier",
        Technology.BIOGAS: "Biogas gas|बायोगैस|বায়োগ্যাস",
        Technology.MUNICIPAL_WASTE: "MSW|Municipal solid waste|Waste to energy|WTE|RDF|Urban waste|"
        "नगरीय ठोस अपशिष्ट|नगरपालिका ठोस अपशिष्ट|नगरीय अपशिष्ट|পৌর কঠিন বর্জ্য|পৌর বর্জ্য",
        Technology.OTHER: "Other RE|New technology|Geothermal|अन्य|অন্যান্য",
        Technology.HYBRID: "Solar wind hybrid|Hybrid wind solar|Hybrid solar wind|WSH",
        Technology.COFIRING: "Co-firing|Biomass pellet co-firing",
        Technology.STORAGE: "BESS charged from renewables|Battery storage charged from renewables",
        Technology.PUMPED_STORAGE: "PSP charged from renewables|Pumped hydro charged from renewables",
        Technology.GREEN_HYDROGEN: "Green H2|हरित हाइड्रोजन",
        Technology.GREEN_AMMONIA: "Green NH3|हरित अमोनिया",
        Technology.COAL: "Lignite|कोयला|কয়লা",
        Technology.GAS: "Natural gas|गैस|গ্যাস",
        Technology.DIESEL: "DG set|Naphtha|डीजल|ডিজেল",
        Technology.NUCLEAR: "Atomic|परमाणु|পারমাণবিক",
        Technology.WASTE_HEAT: "Waste heat recovery|WHR|WHRS|WHRB",
    },
    [
        Technology.HYBRID,
        Technology.STORAGE,
        Technology.PUMPED_STORAGE,
        Technology.GREEN_HYDROGEN,
        Technology.GREEN_AMMONIA,
    ],
)
PARTS = _named(
    "part of consumption",
    {
        ConsumptionPart.NUCLEAR: "Atomic",
        ConsumptionPart.LICENSEE_SUPPLY: "Supply from licensee|From the licensee|Discom supply|From discom",
        ConsumptionPart.AUXILIARY: "Aux|Aux consumption",
        ConsumptionPart.WASTE_HEAT: "Waste heat recovery|WHR|WHRS|WHRB",
        ConsumptionPart.FOSSIL_COGENERATION: "Fossil fuel co-generation|Fossil cogen",
        ConsumptionPart.ALUMINIUM_SMELTER: "Aluminum smelter|Aluminium smelters",
        ConsumptionPart.LARGE_HYDRO: "Hydro|Hydel|LHP",
    },
)
YES_OR_NO = Names(
    "answer",
    dict.fromkeys(map(folded, ("yes", "y", "true", "1", "हाँ", "हां", "হ্যাঁ")), True)
    | dict.fromkeys(map(folded, ("no", "n", "false", "0", "नहीं", "না")), False),
    "Type Yes or No.",
)
ENTITY_KINDS = _named(
    "kind of entity",
    {
        EntityKind.LICENSEE: "Licensee|Discom|Distribution company|Distribution licencee|वितरण लाइसेंसधारी|"
        "বিতরণ লাইসেন্সধারী",
        EntityKind.CAPTIVE: "CPP|CGP|Captive consumer|कैप्टिव|ক্যাপটিভ",
        EntityKind.OPEN_ACCESS: "OA|Open access consumer|Open access user|Third party|Third party buyer|"
        "Open access buyer|ओपन एक्सेस|ওপেন অ্যাক্সেস",
    },
)

_KWH_IN = {
    1: "kWh|kWhr|kWhs|unit|units|kilowatt hour|kilowatt hours|यूनिट|इकाई|किलोवाट घंटा|ইউনিট|কিলোওয়াট ঘণ্টা",
    10**3: "MWh|MWhr|MWhs|megawatt hour|megawatt hours|thousand units|thousand kWh|000 kWh|000 units|1000 kWh|"
    "kWh 000|kWh x 1000|मेगावाट घंटा|মেগাওয়াট ঘণ্টা",
    10**5: "units lakh|units in lakh|units in lakhs|kWh lakh|lakhs of units|lakhs kWh|lacs units|lakh units|"
    "lakh unit|lakh kWh|lakhs units|lac units|lac kWh|LU|LUs|लाख इकाई|लाख यूनिट|লক্ষ ইউনিট|লাখ ইউনিট",
    10**6: "MU|MUs|GWh|MkWh|million units|million unit|million kWh|Mn units|Mn kWh|gigawatt hour|gigawatt hours|"
    "मिलियन यूनिट|एमयू|মিলিয়ন ইউনিট",
    10**7: "crore units|crore kWh",
}
UNITS = Names(
    "unit of energy",
    {folded(name): kwh for kwh, names in _KWH_IN.items() for name in names.split("|")},
    "Use kWh, MWh, MU, GWh or lakh units.",
    allows_remarks=False,  # “kWh (crore)” is not kWh
)

_WITH_UNIT = re.compile(r"(.*\d) ?([^\d.,%)]{2,})\.?")


def _read_energy(cell: Cell, decimal_comma: bool) -> tuple[Decimal, int | None]:
    """The figure, and the kWh in its unit if the cell gives one."""
    if isinstance(cell, Suffixed):
        return read_number(cell, decimal_comma), UNITS.find(cell.words)
    if isinstance(cell, str) and (both := _WITH_UNIT.fullmatch(cell[:100])) and (unit := UNITS.find(both[2])):
        return read_number(both[1], decimal_comma), unit
    return read_number(cell, decimal_comma), None


ENERGY = Kind(
    _read_energy, is_figure=True, is_unit=lambda text: UNITS.find(text) is not None, adds_up=True, reads_units=True
)
