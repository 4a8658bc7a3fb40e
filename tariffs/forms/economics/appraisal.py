from core.web.structured import StructuredForm

FORMS: dict[str, type[StructuredForm]] = {}
