from django.urls import URLPattern, URLResolver, include, path

from rpo.api import agency, deposits, entities, fund, regimes, reports, returns

public = [
    path("regimes/", regimes.PublicRegimes.as_view(), name="public-regimes"),
    path("adoptions/", regimes.Adoptions.as_view(), name="adoptions"),
    path("compliance/", entities.Published.as_view(), name="published"),
]
calculators = [
    path("rpo-assessment/", reports.Assess.as_view(), name="assess"),
    path("pooled-cost/", reports.PooledCost.as_view(), name="pooled-cost"),
    path("pooled-cost/workbook/", reports.PooledCostWorkbook.as_view(), name="pooled-cost-workbook"),
    path("set-off/", reports.SetOff.as_view(), name="set-off"),
    path("set-off/workbook/", reports.SetOffWorkbook.as_view(), name="set-off-workbook"),
]
one_draft = [
    path("", returns.Draft.as_view(), name="draft-return"),
    path("preview/", returns.PreviewUpload.as_view(), name="preview-return"),
    path("upload/", returns.Upload.as_view(), name="upload-return"),
    path("template/", returns.Template.as_view(), name="return-template"),
    path("evidence/", returns.Attach.as_view(), name="attach-evidence"),
    path("evidence/<int:upload>/", returns.Detach.as_view(), name="detach-evidence"),
    path("submission/", returns.Submit.as_view(), name="submit-return"),
]
one_entity: list[URLPattern | URLResolver] = [
    path("", entities.OneEntity.as_view(), name="entity"),
    path("opening-shortfall/", entities.Opening.as_view(), name="opening"),
    path("positions/", entities.Positions.as_view(), name="positions"),
    path("positions/<year:year>/plan/", entities.Plan.as_view(), name="plan"),
    path("positions/<year:year>/publication/", entities.Publishing.as_view(), name="publication"),
    path("case/", entities.CaseFile.as_view(), name="rpo-case"),
    path("estimates/", entities.Estimates.as_view(), name="estimates"),
    path("estimates/<int:estimate>/proof/", entities.EstimateProof.as_view(), name="estimate-proof"),
    path("certificates/", deposits.DepositLot.as_view(), name="deposit-lot"),
    path("buyouts/", deposits.DepositBuyout.as_view(), name="deposit-buyout"),
    path("set-off/", returns.AddSetOff.as_view(), name="set-off-lines"),
    path("drafts/<period:period>/", include(one_draft)),
]
the_fund = [
    path("entries/", fund.Entries.as_view(), name="entries"),
    path("entries/<int:pk>/reversal/", fund.Reverse.as_view(), name="reversal"),
    path("receipts/", fund.Receive.as_view(), name="receipts"),
    path("approvals/", fund.Approvals.as_view(), name="approvals"),
    path("approvals/<int:pk>/spending/", fund.Spend.as_view(), name="spending"),
    path("certifications/", fund.Certifications.as_view(), name="certifications"),
    path("audit-reports/", fund.AuditReports.as_view(), name="audit-reports"),
    path("audit-reports/<int:pk>/file/", fund.AuditReportFile.as_view(), name="audit-report-file"),
    path("years/<year:year>/certification/", fund.Certify.as_view(), name="certify"),
    path("years/<year:year>/audit-reports/", fund.FileAuditReport.as_view(), name="file-audit-report"),
]
private: list[URLPattern | URLResolver] = [
    path("entities/", entities.Entities.as_view(), name="entities"),
    path("entities/import/", entities.ImportEntities.as_view(), name="import-entities"),
    path("entities/<int:pk>/", include(one_entity)),
    path("extensions/", entities.Extensions.as_view(), name="extensions"),
    path("reassessment/", entities.Reassess.as_view(), name="reassess"),
    path("returns/", returns.Returns.as_view(), name="returns"),
    path("returns/<int:pk>/", returns.OneReturn.as_view(), name="return"),
    path("returns/<int:pk>/evidence/<int:upload>/", returns.Evidence.as_view(), name="return-evidence"),
    path("returns/<int:pk>/verification/", returns.Verify.as_view(), name="verify-return"),
    path("deposits/", deposits.Deposits.as_view(), name="deposits"),
    path("deposits/<int:pk>/", deposits.OneDeposit.as_view(), name="deposit"),
    path("deposits/<int:pk>/evidence/", deposits.Evidence.as_view(), name="deposit-evidence"),
    path("deposits/<int:pk>/decisions/", deposits.Decide.as_view(), name="deposit-decisions"),
    path("demands/", fund.Demands.as_view(), name="demands"),
    path("demands/<int:pk>/", fund.OneDemand.as_view(), name="demand"),
    path("demands/<int:pk>/payments/", fund.Pay.as_view(), name="payments"),
    path("demands/<int:pk>/refunds/", fund.Refund.as_view(), name="refunds"),
    path("demands/<int:pk>/fine-payments/", fund.PayFine.as_view(), name="fine-payments"),
    path("fine-payments/<int:pk>/reversal/", fund.ReverseFine.as_view(), name="fine-reversal"),
    path("fund/", include(the_fund)),
    path("projects/", agency.Projects.as_view(), name="projects"),
    path("projects/<int:pk>/steps/", agency.ProjectSteps.as_view(), name="project-steps"),
    path("charges/", agency.Charges.as_view(), name="charges"),
    path("charges/<int:pk>/steps/", agency.ChargeSteps.as_view(), name="charge-steps"),
    path("quarterly-statuses/", agency.QuarterlyStatuses.as_view(), name="quarterly-statuses"),
    path("reports/<slug:key>/", reports.OneReport.as_view(), name="report"),
    path("reports/<slug:key>/workbook/", reports.ReportWorkbook.as_view(), name="report-workbook"),
    path("audit-packs/", reports.AuditPacks.as_view(), name="audit-packs"),
    path("regimes/", regimes.Regimes.as_view(), name="regimes"),
    path("regimes/<slug:slug>/", regimes.OneRegime.as_view(), name="regime"),
    path("regimes/<slug:slug>/copies/", regimes.Copies.as_view(), name="regime-copies"),
    path("regimes/<slug:slug>/trial/", regimes.Trial.as_view(), name="regime-trial"),
    path("regimes/<slug:slug>/adoptions/", regimes.Adopt.as_view(), name="adopt"),
    path("adoptions/<year:year>/", regimes.OneAdoption.as_view(), name="adoption"),
]

urlpatterns = [
    path("public/rpo/", include(public)),
    path("public/calculators/", include(calculators)),
    path("rpo/", include(private)),
]
