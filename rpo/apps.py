from django.apps import AppConfig
from django.urls import register_converter

from rpo.engine.periods import Period


class PeriodConverter:
    regex = r"\d{4}-\d{2}(?::Q[1-4])?"

    def to_python(self, value: str) -> Period:
        return Period.parse(value)

    def to_url(self, value: Period | str) -> str:
        return str(value)


register_converter(PeriodConverter, "period")


class RpoConfig(AppConfig):
    name = "rpo"
    verbose_name = "Renewable purchase obligation"

    def ready(self) -> None:
        from core.audit.verifying import CHECKS
        from core.jobs.tasks import MAKERS
        from core.proceedings.subjects import register
        from rpo.exports.files import audit_pack, report_workbook
        from rpo.services import jobs
        from rpo.services.verifying import fund_faults, position_faults
        from rpo.subjects.carry_forward import CarryForward
        from rpo.subjects.compliance import Compliance
        from rpo.subjects.fund_use import FundUse
        from rpo.subjects.surplus_certification import SurplusCertification
        from rpo.subjects.target_revision import TargetRevision

        register(Compliance, CarryForward, FundUse, TargetRevision, SurplusCertification)
        MAKERS.update({"rpo-report": report_workbook, "rpo-audit-pack": audit_pack, jobs.MAKER: jobs.run})
        CHECKS.update({"The fund": fund_faults, "Positions": position_faults})
