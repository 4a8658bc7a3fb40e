"""The chart of accounts, and which two each kind of entry touches."""

from core.labelled import Labelled


class Purpose(Labelled):
    CERTIFICATES = "certificates", "Buying certificates"
    EVACUATION = "evacuation", "Evacuation lines"
    DEVELOPMENT = "development", "Other renewable development"


class Account(Labelled):
    BANK = "bank", "Bank"
    DUES = "dues", "Dues from entities"
    PENALTIES = "penalties", "Penalties"
    INTEREST = "interest", "Bank interest"
    BROUGHT_IN = "brought_in", "Balance from older books"
    CERTIFICATES = "certificates", "Buying certificates"
    EVACUATION = "evacuation", "Evacuation lines"
    DEVELOPMENT = "development", "Other renewable development"


class EntryKind(Labelled):
    DEMAND = "demand", "Demand raised"
    PAYMENT = "payment", "Penalty received"
    REFUND = "refund", "Penalty refunded"
    INTEREST = "interest", "Bank interest"
    BROUGHT_IN = "brought_in", "Balance from older books"
    SPENDING = "spending", "Approved spending"


# The debit and the credit. Spending debits the account of its purpose.
POSTINGS = {
    EntryKind.DEMAND: (Account.DUES, Account.PENALTIES),
    EntryKind.PAYMENT: (Account.BANK, Account.DUES),
    EntryKind.REFUND: (Account.DUES, Account.BANK),
    EntryKind.INTEREST: (Account.BANK, Account.INTEREST),
    EntryKind.BROUGHT_IN: (Account.BANK, Account.BROUGHT_IN),
}
