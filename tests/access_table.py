"""Who may reach each route. A route that is missing from this table fails the tests."""

SIGNED_IN = {"staff", "member", "agency", "licensee", "captive", "generator", "auditor", "admin"}
ANYONE = SIGNED_IN | {None}
COMMISSION = {"staff", "member"}
FILERS = {"licensee", "captive", "generator"}
OVERSEERS = COMMISSION | {"agency", "auditor"}

# The people, and the names of the routes that they alone may reach.
ACCESS = [
    (
        ANYONE,
        """
        home health api-schema api-docs accounts:login accounts:logout accounts:choose-password
        accounts:forgotten-password
        tariffs:regulations tariffs:regulation tariffs:class tariffs:export tariffs:compare tariffs:choose-year
        tariffs:table tariffs:table-workbook tariffs:tariff tariffs:assumptions tariffs:years tariffs:working
        tariffs:yearly-working tariffs:bridge tariffs:what-if tariffs:sensitivity tariffs:range tariffs:solve
        tariffs:workbook tariffs:case-file tariffs:series-list tariffs:series tariffs:export-series
        api:public-commission api:public-regulations api:public-regulation api:compare-regulations
        api:public-series-list api:public-series api:tariff-table api:tariff-table-workbook api:tariff
        api:tariff-workbook api:tariff-bridge api:tariff-working api:calculate-tariff api:calculate-workbook
        api:calculate-sensitivity api:calculate-range api:calculate-solve tariffs:standard-method api:standard-method
        tariffs:in-force api:tariff-in-force orders:register orders:order orders:file proceedings:list
        proceedings:proceeding proceedings:petition proceedings:comment api:orders api:order api:order-file
        api:public-proceedings api:public-proceeding api:comments
        rpo:published rpo:one-published rpo:regimes rpo:regime rpo:export-regime rpo:calculators rpo:pooled-cost
        rpo:set-off api:public-regimes api:adoptions api:published api:assess api:pooled-cost api:pooled-cost-workbook
        api:set-off api:set-off-workbook api:regime-file api:one-published api:regime-corrections
        tariffs:studies tariffs:study tariffs:investor tariffs:investor-in-force
        api:appraisal api:appraisal-workbook api:investor api:investor-workbook
        api:incentives api:incentives-workbook api:depreciation api:depreciation-workbook api:station-cost
        api:station-cost-workbook api:supplies api:supplies-workbook api:base-and-peak api:base-and-peak-workbook
        api:base-and-peak-loads api:investor-of-tariff api:investor-in-force
        """,
    ),
    (
        SIGNED_IN,
        """
        accounts:account accounts:change-password accounts:new-token api:root api:me api:tokens notifications:list
        accounts:code accounts:set-up-code proceedings:notices api:proceeding-notices
        api:notifications api:read-notifications api:subjects api:proceedings api:proceeding
        """,
    ),
    (FILERS | {"staff", "agency"}, "proceedings:choose-subject proceedings:start"),
    (FILERS | COMMISSION | {"auditor"}, "tariffs:exchange-statements api:exchange-statements"),
    (
        COMMISSION,
        "proceedings:working proceedings:checks proceedings:draft proceedings:draft-file api:draft api:draft-file",
    ),
    (
        COMMISSION,
        """
        tariffs:save-study tariffs:saved-study tariffs:reopen-study tariffs:investor-in-petition api:saved-studies
        api:saved-study api:workbook-of-study api:investor-in-petition
        """,
    ),
    # The records in these addresses are the generator's, and its statement is addressed to the licensee.
    (COMMISSION | {"generator", "auditor"}, "proceedings:paper api:paper"),
    (COMMISSION | {"generator", "auditor", "licensee"}, "tariffs:exchange-statement api:exchange-statement"),
    ({"generator", "staff"}, "proceedings:attach api:papers orders:amend api:order-amendments"),
    (
        {"generator"},
        """
        proceedings:discard proceedings:detach tariffs:file-exchange-statement api:file-exchange-statement
        api:project-tariffs api:beneficiaries
        """,
    ),
    (
        {"staff"},
        """
        tariffs:add-regulation tariffs:import tariffs:copy tariffs:change-regulation tariffs:delete-regulation
        tariffs:add-class tariffs:change-class tariffs:delete-class tariffs:add-norm tariffs:change-norm
        tariffs:delete-norm tariffs:record-notified tariffs:delete-notified tariffs:add-departure
        tariffs:delete-departure tariffs:add-series tariffs:change-series tariffs:enter-series tariffs:upload-series
        api:regulations api:regulation api:regulation-copies api:classes api:class api:notified api:norms api:norm
        api:series-list api:series api:series-values api:series-upload tariffs:project-rules api:project-rules
        tariffs:method tariffs:class-method api:method
        proceedings:section proceedings:step proceedings:wording proceedings:reword proceedings:withhold
        api:section api:step api:reasons api:wording api:withhold
        """,
    ),
    (
        OVERSEERS | {"licensee", "captive"},
        """
        rpo:overview rpo:returns rpo:deposits rpo:demands api:entities api:returns api:deposits api:demands
        rpo:transfers api:transfers api:directions
        """,
    ),
    # The entity in these addresses is the licensee.
    (
        OVERSEERS | {"licensee"},
        """
        rpo:entity rpo:position rpo:plan rpo:case-file rpo:estimate-proof rpo:return rpo:return-workbook rpo:evidence
        rpo:deposit rpo:deposit-evidence rpo:demand api:entity api:positions api:plan api:rpo-case api:estimates
        api:estimate-proof api:return api:return-evidence api:deposit api:deposit-evidence api:demand api:return-tables
        api:return-workbook api:plan-workbook rpo:transfer rpo:transfer-evidence api:transfer api:transfer-evidence
        rpo:layout rpo:layout-file api:layout
        """,
    ),
    (
        {"agency", "licensee"},
        """
        rpo:estimate rpo:add-lot rpo:add-buyout rpo:set-off-lines rpo:draft rpo:upload rpo:keep-upload rpo:template
        rpo:lines rpo:attach rpo:discard rpo:decide api:draft-return api:preview-return api:upload-return
        api:return-template api:attach-evidence api:draft-evidence api:submit-return api:deposit-lot
        api:deposit-buyout api:set-off-lines api:deposit-steps api:check-return api:return-questions
        """,
    ),
    ({"licensee"}, "rpo:draft-evidence"),
    (
        OVERSEERS,
        """
        rpo:entities rpo:fund rpo:fund-year rpo:audit-report rpo:reports rpo:report rpo:report-workbook rpo:audit-pack
        api:entries api:approvals api:certifications api:audit-reports api:audit-report-file api:quarterly-statuses
        api:report api:report-workbook api:audit-packs api:fund-year
        """,
    ),
    (OVERSEERS | FILERS, "rpo:charges api:charges"),
    (OVERSEERS | {"generator"}, "rpo:projects rpo:project api:projects api:project"),
    ({"agency", "generator"}, "rpo:add-project rpo:project-step api:project-steps"),
    (COMMISSION | {"agency"}, "api:rpo-jobs"),
    (
        {"agency", "staff"},
        """
        rpo:add-entity rpo:change-entity rpo:import-entities rpo:entities-template rpo:reassess api:import-entities
        api:reassess api:entity-import-job
        api:entities-template rpo:add-transfer rpo:reverse-transfer api:transfer-reversal
        """,
    ),
    (
        {"agency"},
        """
        rpo:verify rpo:pay rpo:receipt rpo:spend rpo:reverse rpo:file-status rpo:add-charge rpo:charge-step
        api:return-steps api:payments api:receipts api:spending api:reversal api:charge-steps
        rpo:refund api:refunds rpo:pay-fine rpo:reverse-fine api:fine-payments api:fine-reversal
        """,
    ),
    (COMMISSION, "rpo:adopt rpo:publish rpo:unpublish api:regime-trial api:regime-trial-workbook api:publication"),
    (
        {"staff"},
        """
        rpo:opening rpo:extend rpo:extend-all rpo:import-regime rpo:copy-regime rpo:change-regime rpo:delete-regime
        rpo:withdraw-adoption api:opening api:extensions api:regimes api:regime api:regime-copies api:adopt api:adoption
        rpo:extend-window rpo:extend-window-all api:window-extensions
        """,
    ),
    ({"auditor"}, "rpo:certify rpo:add-audit-report api:certify api:file-audit-report"),
    ({"auditor"}, "audit:trail audit:event audit:export api:audit-events api:audit-exports"),
    # The token and the job in these addresses are the auditor's own.
    ({"auditor"}, "accounts:revoke-token api:token jobs:job jobs:file api:job api:job-file"),
    (
        {"admin"},
        """
        commission:edit accounts:people accounts:add-person accounts:change-person accounts:invite-again
        accounts:organisations accounts:add-organisation accounts:change-organisation
        accounts:remove-code api:second-factor
        notifications:outbox notifications:retry-email notifications:retry-emails
        api:emails api:retry-email api:retry-emails
        api:commission api:people api:person api:invitation api:organisations api:organisation
        """,
    ),
]

# Where fewer may change a thing than read it: the route, the method, and the people.
WRITES = {
    ("api:proceedings", "post"): FILERS | {"staff", "agency"},
    ("api:proceeding", "delete"): set(),
    ("api:paper", "delete"): set(),
    ("api:entities", "post"): {"agency", "staff"},
    ("api:transfers", "post"): {"agency", "staff"},
    ("api:entity", "put"): {"agency", "staff"},
    ("api:layout", "put"): {"agency", "licensee"},
    ("api:estimates", "post"): {"agency", "licensee"},
    ("api:draft-evidence", "get"): {"licensee"},  # the agency's own draft has no such file
    ("api:projects", "post"): {"agency", "generator"},
    ("api:charges", "post"): {"agency"},
    ("api:quarterly-statuses", "post"): {"agency"},
}
