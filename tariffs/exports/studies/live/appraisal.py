"""The appraisal as a workbook in which every input can be changed, the life and the depreciation included."""

from collections.abc import Sequence

from core.reports.model import Table
from core.sheets.writing import Book, Content, Formula, Look
from tariffs.economics.appraisal.study import Appraisal
from tariffs.economics.cash_flows import LAKH, CashFlows, Flow
from tariffs.economics.tax_depreciation import SLOW_RATE, SLOW_YEARS, TENTH, Definition
from tariffs.engine.case import MAX_LIFE_YEARS
from tariffs.exports.studies.earnings import YEARLY_LABELS
from tariffs.exports.studies.live import flows as formulas
from tariffs.exports.studies.live.columns import Line, Years
from tariffs.exports.studies.live.front import Front, write_fixed
from tariffs.exports.studies.live.results import Appraised, Result, results_of, write_rates

_BASE, _A, _B, _C, _D, _E = (f'depreciation_definition="{each}"' for each in Definition)
_HALVED = (
    f"IF({formulas.DECLINES},{{left.before}}*IF({{year}}=life_years,1,"
    "depreciation_declining_percent/100*IF({year}=1,0.5,1)),{usual}/2)"
)
_SHARE = (
    f"IF({_A},{{usual}}*{1 - TENTH},IF({_C},{_HALVED},IF(OR({_BASE},{formulas.IS_MACRS}),{{usual}},"
    f"IF(OR({_B},{formulas.IS_STRAIGHT}),{formulas.DOWN_TO_SALVAGE},"
    f"IF(AND({_D},{{year}}>{SLOW_YEARS}),0,{{left.before}}*{SLOW_RATE})))))"
)
_SALVAGE = (
    f"100*IF({formulas.IS_MACRS},0,IF({_B},{TENTH},IF({_D},(1-{SLOW_RATE})^MIN({SLOW_YEARS},life_years),"
    f"IF({_E},(1-{SLOW_RATE})^life_years,0))))"
)
_LOAN_CHECK = 'IF(AND(debt_percent>0,OR(loan_years<1,loan_years>life_years)),"Correct the loan tenure","")'
_CHOICE_NOTE = (
    "A plant passes if its equity net present value is nil or more. The choice is the one of those with the highest "
    "project net present value, which is where comparing them step by step also leads."
)


def _lines(prefix: str, flows: CashFlows) -> list[Line]:
    capital = f"{prefix}capital_cost/{LAKH}"
    loan = f"{capital}*debt_percent/100"

    def escalated(amount: str, kind: str) -> str:
        return f"{amount}/{LAKH}*(1+{kind}_escalation_percent/100)^{{year}}"

    def while_owed(amount: str) -> str:
        return f"IF({{year}}>loan_years,0,{amount})"

    given = {
        "revenue": escalated(f"{prefix}annual_kwh*{prefix}tariff_per_kwh", "tariff"),
        "running_costs": escalated(f"{prefix}annual_om", "om"),
        "fuel": escalated(f"{prefix}annual_fuel", "fuel"),
        "interest": while_owed(f"({loan}-SUM({{principal.so_far}}))*loan_interest_percent/100"),
        "principal": while_owed(f"-PMT(loan_interest_percent/100,loan_years,{loan})-{{interest}}"),
    }
    return [
        *(Line(key, YEARLY_LABELS[key], formulas.in_lakh(getattr(flows, key)), given[key], "0") for key in given),
        *formulas.flow_lines(flows, capital, loan),
    ]


def _benefit_cost(appraisal: Appraisal, plant: Appraised) -> Result:
    # The gains less the losses are the net present value, so only the losses need adding up.
    factors = "(1+hurdle_percent/100)^(ROW({project.start})-ROW({project.all}))"
    losses = f"SUMPRODUCT(-({{project.all}}<0),{{project.all}},{factors})"
    ratio = Formula(f"1+{plant.prefix}project_npv_lakh/{losses}", appraisal.benefit_cost_of(plant.name).ratio or 0)
    return Result("benefit_cost_ratio", "Benefit/cost ratio of the project", "", ratio)


def _write_choice(front: Front, appraisal: Appraisal, plants: Sequence[Appraised]) -> None:
    passes: dict[str, Content] = {}
    worth: dict[str, Content] = {}
    for plant, found in zip(plants, appraisal.choice.screenings, strict=True):
        name, npv = plant.prefix, plant.flows.npv(Flow.PROJECT, appraisal.case.hurdle_percent) / LAKH
        passes[f"{name}passes"] = Formula(
            f'IF(ROUND({name}equity_npv_lakh,10)>=0,"Yes","No")', "Yes" if found.passes else "No"
        )
        text = f'IF({name}passes="Yes",{name}project_npv_lakh,"")'
        worth[f"{name}npv_if_passing"] = Formula(text, npv if found.passes else "")
    front.add("Earns the least acceptable equity return", "", passes)
    front.book.define("passing_npvs", front.sheet, front.add("Project net present value, if it does", "₹ lakh", worth))
    names = ",".join(f"{plant.prefix}name" for plant in plants)
    text = f'IF(COUNT(passing_npvs)=0,"None",CHOOSE(MATCH(MAX(passing_npvs),passing_npvs,0),{names}))'
    choice = Formula(f'IF({_LOAN_CHECK}="",{text},{_LOAN_CHECK})', appraisal.choice.name or "None")
    front.add("Choice", "", {"choice": choice}, Look.TOTAL)


def appraisal_workbook(title: str, appraisal: Appraisal, notes: Sequence[str], fixed: Sequence[Table]) -> bytes:
    case, book = appraisal.case, Book(title)
    front, shared = Front(book, title, len(case.plants)), Years(book, case.life_years, MAX_LIFE_YEARS, life_varies=True)
    terms, allowances = case.depreciation, next(iter(appraisal.plants.values())).allowances
    start = f"IF({_A},{100 * TENTH:g},0)"
    formulas.write_depreciation(shared, terms.method, terms.declining_percent / 100, allowances, _SHARE, start)
    plants = []
    for number, (name, flows) in enumerate(appraisal.plants.items(), start=1):
        plants.append(plant := Appraised(name, f"plant_{number}_", flows, shared.copy()))
        plant.years.write(name, f"Yearly flows of {name}", formulas.FLOWS_NOTE, _lines(plant.prefix, flows))
    rates = write_rates(book, plants)
    hurdles = {
        Flow.EQUITY: ("equity_hurdle_percent", case.equity_hurdle_percent),
        Flow.PROJECT: ("hurdle_percent", case.hurdle_percent),
    }

    front.section("Results", [Formula(f"{plant.prefix}name", plant.name) for plant in plants])
    front.results(
        plants,
        [
            [*results_of(plant, index, rates, hurdles), _benefit_cost(appraisal, plant)]
            for index, plant in enumerate(plants)
        ],
    )
    _write_choice(front, appraisal, plants)
    front.section("Plants, at the prices of year 0")
    front.inputs({plant.prefix: given for plant, given in zip(plants, case.plants, strict=True)})
    front.section("Terms")
    front.inputs({"": case})
    front.inputs({"depreciation_": terms})
    front.add("Salvage that follows", "%", {"salvage_percent": Formula(_SALVAGE, 100 * allowances.salvage)})
    definitions = "What is written off: " + "; ".join(f"{each} is “{each.label.split(' (')[0]}”" for each in Definition)
    front.finish([f"{definitions}.", _CHOICE_NOTE, *notes])
    for table in fixed:
        write_fixed(book, table)
    return book.to_bytes()
