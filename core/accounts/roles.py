from django.db import models


class Role(models.TextChoices):
    """A visitor who is not signed in is the public, and holds no role."""

    STAFF = "staff", "Commission staff"
    MEMBER = "member", "Member or chairperson"
    AGENCY = "agency", "State Agency"
    OBLIGATED_ENTITY = "obligated_entity", "Obligated entity"
    GENERATOR = "generator", "Generating company"
    AUDITOR = "auditor", "Auditor"
    ADMINISTRATOR = "administrator", "Administrator"


COMMISSION = (Role.STAFF, Role.MEMBER)
# These read every obligated entity's records.
OVERSEERS = (*COMMISSION, Role.AGENCY, Role.AUDITOR)
# These act for an organisation, and see only its records.
FILERS = (Role.OBLIGATED_ENTITY, Role.GENERATOR)
PETITIONERS = (Role.STAFF, Role.AGENCY, *FILERS)
