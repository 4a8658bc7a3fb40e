"""Rules that the database itself enforces, the same on SQLite and PostgreSQL."""

from typing import Any

from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.backends.ddl_references import Statement, Table
from django.db.models import BaseConstraint

REFUSAL = "This record is frozen. Record a correction as a new entry."

_SQLITE = (
    "CREATE TRIGGER %(name)s_update BEFORE UPDATE ON %(table)s BEGIN SELECT RAISE(ABORT, '%(refusal)s'); END",
    "CREATE TRIGGER %(name)s_delete BEFORE DELETE ON %(table)s BEGIN SELECT RAISE(ABORT, '%(refusal)s'); END",
    # INSERT OR REPLACE would otherwise overwrite a row without firing either trigger.
    "CREATE TRIGGER %(name)s_replace BEFORE INSERT ON %(table)s "
    "WHEN EXISTS (SELECT 1 FROM %(table)s WHERE id = NEW.id) BEGIN SELECT RAISE(ABORT, '%(refusal)s'); END",
)
_POSTGRESQL = (
    "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
    "RAISE EXCEPTION '%(refusal)s' USING ERRCODE = 'integrity_constraint_violation'; END $$; "
    "CREATE TRIGGER %(name)s BEFORE UPDATE OR DELETE ON %(table)s FOR EACH ROW EXECUTE FUNCTION refuse_change(); "
    "CREATE TRIGGER %(name)s_truncate BEFORE TRUNCATE ON %(table)s EXECUTE FUNCTION refuse_change()",
)


class AppendOnly(BaseConstraint):
    """Rows may be added, but never changed or removed, not even by direct SQL.

    As a constraint, the triggers come back whenever a SQLite migration rebuilds the table. RunSQL would lose them.
    """

    def _statements(self, model: Any, editor: BaseDatabaseSchemaEditor) -> list[Statement]:
        table = Table(model._meta.db_table, editor.quote_name)
        templates = _SQLITE if editor.connection.vendor == "sqlite" else _POSTGRESQL
        return [Statement(template, name=self.name, table=table, refusal=REFUSAL) for template in templates]

    def constraint_sql(self, model: Any, schema_editor: Any) -> Any:
        schema_editor.deferred_sql.extend(self._statements(model, schema_editor))

    # SQLite adds and removes a constraint by rebuilding the table, so these two serve PostgreSQL alone.

    def create_sql(self, model: Any, schema_editor: Any) -> Any:
        return self._statements(model, schema_editor)[0]

    def remove_sql(self, model: Any, schema_editor: Any) -> Any:
        table = schema_editor.quote_name(model._meta.db_table)
        return f"DROP TRIGGER {self.name} ON {table}; DROP TRIGGER {self.name}_truncate ON {table}"

    def validate(self, *args: Any, **kwargs: Any) -> None:
        """There is nothing to check before saving."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AppendOnly) and self.name == other.name
