from rpo.models.agency import AccreditedProject, Charge, QuarterlyStatus
from rpo.models.deposits import Deposit, DepositDecision, LiveDeposit
from rpo.models.entities import Entity, Extension, Reminder
from rpo.models.fund import AuditReport, Certification, Entry
from rpo.models.law import Adoption, StoredRegime
from rpo.models.orders import Approval, Consent, Demand, FinePayment, Penalty
from rpo.models.positions import CategoryPosition, Position, Publication
from rpo.models.returns import DraftReturn, Estimate, Return, Verification, WaitingReturn

__all__ = [
    "AccreditedProject",
    "Adoption",
    "Approval",
    "AuditReport",
    "CategoryPosition",
    "Certification",
    "Charge",
    "Consent",
    "Demand",
    "Deposit",
    "DepositDecision",
    "DraftReturn",
    "Entity",
    "Entry",
    "Estimate",
    "Extension",
    "FinePayment",
    "LiveDeposit",
    "Penalty",
    "Position",
    "Publication",
    "QuarterlyStatus",
    "Reminder",
    "Return",
    "StoredRegime",
    "Verification",
    "WaitingReturn",
]
