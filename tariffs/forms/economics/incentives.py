from typing import Any

from core.web.structured import StructuredForm
from tariffs.economics.incentives import IncentiveCase
from tariffs.exports.studies.incentives import STUDY, TREATMENTS
from tariffs.forms.economics.schema_form import SchemaForm


class IncentivesForm(SchemaForm):
    words = TREATMENTS

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.ask_for(IncentiveCase, "name", "capital_cost", "discount_percent")
        self.group("Subsidy and soft loan", "Type 0 for one that is not offered.")
        self.ask_for(IncentiveCase, "subsidy_percent", "soft_loan_percent", "soft_loan_interest_percent")
        self.ask_for(IncentiveCase, "loan_years", "instalments_per_year", "moratorium_years", "moratorium")
        self.group("Tax")
        self.ask_for(IncentiveCase, "income_tax_percent", "capital_gains_percent", "capital_gains_tax_percent")
        self.ask_for(IncentiveCase, "relief_after_months")
        self.group("Commercial loan", "Its interest is deducted from taxable income. It runs for the same term.")
        self.ask_for(IncentiveCase, "commercial_loan_percent", "commercial_loan_interest_percent")


FORMS: dict[str, type[StructuredForm]] = {STUDY.key: IncentivesForm}
