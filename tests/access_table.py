"""Who may reach each route. A route that is missing from this table fails the tests."""

SIGNED_IN = {"staff", "member", "agency", "licensee", "captive", "generator", "auditor", "admin"}
ANYONE = SIGNED_IN | {None}
COMMISSION = {"staff", "member"}
FILERS = {"licensee", "captive", "generator"}

# The people, and the names of the routes that they alone may reach.
ACCESS = [
    (
        ANYONE,
        """
        home health api-schema api-docs accounts:login accounts:logout accounts:choose-password
        tariffs:regulations tariffs:regulation tariffs:class tariffs:export tariffs:compare tariffs:choose-year
        tariffs:table tariffs:table-workbook tariffs:tariff tariffs:assumptions tariffs:years tariffs:working
        tariffs:yearly-working tariffs:bridge tariffs:what-if tariffs:sensitivity tariffs:range tariffs:solve
        tariffs:workbook tariffs:case-file tariffs:series-list tariffs:series tariffs:export-series
        api:public-commission api:public-regulations api:public-regulation api:compare-regulations
        api:public-series-list api:public-series api:tariff-table api:tariff-table-workbook api:tariff
        api:tariff-workbook api:tariff-bridge api:tariff-working api:calculate-tariff api:calculate-workbook
        api:calculate-sensitivity api:calculate-range api:calculate-solve
        tariffs:in-force api:tariff-in-force orders:register orders:order orders:file proceedings:list
        proceedings:proceeding proceedings:petition proceedings:comment api:orders api:order api:order-file
        api:public-proceedings api:public-proceeding api:comments
        """,
    ),
    (
        SIGNED_IN,
        """
        accounts:account accounts:change-password accounts:new-token api:root api:me api:tokens notifications:list
        api:notifications api:read-notifications api:subjects api:proceedings api:proceeding
        """,
    ),
    (FILERS | {"staff", "agency"}, "proceedings:choose-subject proceedings:start"),
    (FILERS | COMMISSION | {"auditor"}, "tariffs:exchange-statements api:exchange-statements"),
    (
        COMMISSION,
        "proceedings:working proceedings:checks proceedings:draft proceedings:draft-file api:draft api:draft-file",
    ),
    # The records in these addresses are the generator's, and its statement is addressed to the licensee.
    (COMMISSION | {"generator", "auditor"}, "proceedings:paper api:paper"),
    (COMMISSION | {"generator", "auditor", "licensee"}, "tariffs:exchange-statement"),
    ({"generator", "staff"}, "proceedings:attach api:papers orders:amend api:order-amendments"),
    (
        {"generator"},
        "proceedings:discard proceedings:detach tariffs:file-exchange-statement api:file-exchange-statement",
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
        proceedings:section proceedings:step proceedings:wording proceedings:reword proceedings:withhold
        api:section api:step api:reasons api:wording api:withhold
        """,
    ),
    ({"auditor"}, "audit:trail audit:event api:audit-events"),
    # The token in the address is the auditor's own.
    ({"auditor"}, "accounts:revoke-token api:token"),
    (
        {"admin"},
        """
        commission:edit accounts:people accounts:add-person accounts:change-person accounts:invite-again
        accounts:organisations accounts:add-organisation accounts:change-organisation
        api:commission api:people api:person api:invitation api:organisations api:organisation
        """,
    ),
]

# Where fewer may change a thing than read it: the route, the method, and the people.
WRITES = {
    ("api:proceedings", "post"): FILERS | {"staff", "agency"},
    ("api:proceeding", "delete"): set(),
    ("api:paper", "delete"): set(),
}
