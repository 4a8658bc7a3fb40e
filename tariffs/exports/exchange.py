"""An exchange-rate statement as tables."""

from core.documents.model import Block, Paragraph, Table, facts, figure, row, text
from core.units import from_paise, grouped, trimmed
from core.years import written
from tariffs.models import ExchangeStatement


def statement_blocks(statement: ExchangeStatement) -> list[Block]:
    claim, base = statement.details, statement.details.base_rupees_per_unit
    about = [
        ("Project", str(statement.tariff)),
        ("Generating company", statement.company.name),
        ("Beneficiary", statement.beneficiary.name),
        ("Year", str(claim.year)),
        ("Rate at which the debt was taken", f"₹{trimmed(base)} for one {claim.currency}"),
        ("Share hedged", f"{trimmed(claim.hedged_percent)}%"),
        ("Hedged on", written(claim.hedged_on) if claim.hedged_on else ""),
        ("Beneficiary told on", written(claim.beneficiary_told_on) if claim.beneficiary_told_on else ""),
        ("Normative loan", f"₹{grouped(statement.tariff.normative_loan_lakh)} lakh"),
        ("Actual debt", f"₹{grouped(statement.tariff.actual_debt_lakh)} lakh"),
        ("Caution", statement.caution),
    ]
    payments = Table(
        caption="Payments of principal and interest",
        columns=[text("Date"), figure("Amount", claim.currency), figure("Rate", "₹"), figure("Variation", "₹")],
        rows=[
            row(
                written(each.paid_on),
                grouped(each.amount),
                trimmed(each.rupees_per_unit),
                grouped(each.amount * (each.rupees_per_unit - base)),
            )
            for each in claim.payments
        ],
    )
    last = statement.working[-1][0]
    working = Table(
        caption="Working",
        columns=[text("Item"), figure("Amount", "₹")],
        rows=[row(label, grouped(from_paise(paise)), total=label == last) for label, paise in statement.working],
    )
    note = Paragraph(text="This is outside the tariff. A negative amount is a gain, which goes to the beneficiary.")
    return [facts(about), payments, working, note]
