"""Who may reach each route. A route that is missing from this table fails the tests."""

SIGNED_IN = {"staff", "member", "agency", "licensee", "captive", "generator", "auditor", "admin"}
ANYONE = SIGNED_IN | {None}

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
        """,
    ),
    (
        SIGNED_IN,
        "accounts:account accounts:change-password accounts:new-token api:root api:me api:tokens",
    ),
    (
        {"staff"},
        """
        tariffs:add-regulation tariffs:import tariffs:copy tariffs:change-regulation tariffs:delete-regulation
        tariffs:add-class tariffs:change-class tariffs:delete-class tariffs:add-norm tariffs:change-norm
        tariffs:delete-norm tariffs:record-notified tariffs:delete-notified tariffs:add-departure
        tariffs:delete-departure tariffs:add-series tariffs:change-series tariffs:enter-series tariffs:upload-series
        api:regulations api:regulation api:regulation-copies api:classes api:class api:notified api:norms api:norm
        api:series-list api:series api:series-values api:series-upload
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
