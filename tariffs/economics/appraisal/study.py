"""A whole appraisal: the plants as given, and again with capital, O&M and fuel each a little higher or lower."""

from dataclasses import dataclass
from typing import Any

from core.labelled import Labelled
from tariffs.economics.appraisal.case import AppraisalCase
from tariffs.economics.appraisal.choice import BenefitCost, Choice, benefit_cost, choose
from tariffs.economics.appraisal.plants import cash_flows
from tariffs.economics.cash_flows import CashFlows, Flow, returns_data

CHANGES_PERCENT = (-20, -15, -10, -5, -2.5, 0, 2.5, 5, 10, 15, 20)


class Varied(Labelled):
    CAPITAL = "capital", "capital cost"
    OM = "om", "O&M"
    FUEL = "fuel", "fuel cost"


@dataclass(frozen=True)
class Scenario:
    change_percent: float
    plants: dict[str, CashFlows]
    choice: Choice

    def to_data(self) -> dict[str, Any]:
        plants = [
            {"name": name}
            | returns_data("project_irr", flows.returns(Flow.PROJECT))
            | returns_data("equity_irr", flows.returns(Flow.EQUITY))
            for name, flows in self.plants.items()
        ]
        return {"change_percent": self.change_percent, "plants": plants, **self.choice.to_data()}


@dataclass(frozen=True)
class Appraisal:
    case: AppraisalCase
    plants: dict[str, CashFlows]
    choice: Choice
    sensitivity: dict[Varied, list[Scenario]]

    def benefit_cost_of(self, name: str) -> BenefitCost:
        return benefit_cost(self.plants[name].project, self.case.hurdle_percent)

    def to_data(self) -> dict[str, Any]:
        hurdles = self.case.hurdle_percent, self.case.equity_hurdle_percent
        return {
            "plants": [
                {"name": each.name, "passes": each.passes}
                | self.benefit_cost_of(each.name).to_data()
                | self.plants[each.name].to_data(*hurdles)
                for each in self.choice.screenings
            ],
            **self.choice.to_data(),
            "sensitivity": {key.value: [each.to_data() for each in row] for key, row in self.sensitivity.items()},
            "warnings": [vars(each) for each in self.case.warnings],
        }


def appraise(case: AppraisalCase) -> Appraisal:
    def scenario(varied: Varied, change: float) -> Scenario:
        plants = cash_flows(case, **{varied.value: 1 + change / 100})
        return Scenario(change, plants, choose(plants, case.hurdle_percent, case.equity_hurdle_percent))

    given, burns_fuel = scenario(Varied.CAPITAL, 0), any(plant.annual_fuel for plant in case.plants)
    sensitivity = {
        varied: [scenario(varied, change) if change else given for change in CHANGES_PERCENT]
        for varied in Varied
        if burns_fuel or varied is not Varied.FUEL
    }
    return Appraisal(case, given.plants, given.choice, sensitivity)
