from rpo.models.agency import AccreditedProject, Charge, QuarterlyStatus
from rpo.models.deposits import Deposit, DepositDecision, LiveDeposit
from rpo.models.entities import Entity, Extension, Reminder, WindowExtension
from rpo.models.fund import AuditReport, Certification, Entry
from rpo.models.law import Adoption, StoredRegime
from rpo.models.orders import Approval, Consent, Demand, Direction, FinePayment, Penalty
from rpo.models.positions import BookState, CategoryPosition, Position, Publication
from rpo.models.returns import DraftReturn, Estimate, Return, StoredLayout, Verification, WaitingReturn
from rpo.models.transfers import Transfer

__all__ = [
    "AccreditedProject",
    "Adoption",
    "Approval",
    "AuditReport",
    "BookState",
    "CategoryPosition",
    "Certification",
    "Charge",
    "Consent",
    "Demand",
    "Deposit",
    "DepositDecision",
    "Direction",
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
    "StoredLayout",
    "StoredRegime",
    "Transfer",
    "Verification",
    "WaitingReturn",
    "WindowExtension",
]
