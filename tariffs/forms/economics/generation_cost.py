from typing import Any

from django import forms

from core.errors import InputError
from core.schemas import number
from core.sheets.reading import Warn
from core.sheets.reading.cells import MAX_BYTES
from core.web.structured import StructuredForm
from tariffs.economics.described import described
from tariffs.economics.generation.load_file import read_loads
from tariffs.economics.generation.plant_mix import Candidate, Point
from tariffs.economics.generation.station import CostLine, Station
from tariffs.economics.generation.supplies import Mixed, Supply, SupplyChoice
from tariffs.economics.generation.write_off import Asset
from tariffs.exports.studies.generation_cost import plant_mix, station, supplies, write_off
from tariffs.forms.economics.schema_form import SchemaForm

_MOST_FAULTS = 10  # they are shown beside one field


class DepreciationForm(SchemaForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.ask_for(Asset)


class StationForm(SchemaForm):
    words = station.BASES

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.ask_for(Station, "capacity_kw", "maximum_demand_kw", "capacity_factor_percent", "load_factor_percent")
        self.group("Capital", "Give one of these, if any cost is a share of capital.")
        self.ask_for(Station, "capital_cost", "capital_cost_per_kw")
        hint = (
            "Split each cost between the three parts, to add up to 100. If you leave the parts empty, a rate per kWh "
            "goes with energy, and a rate per kW or a share of capital goes with demand."
        )
        self.ask_for_list("costs", "Cost", CostLine, "Yearly costs", hint)
        self.group("At the consumer")
        self.ask_for(Station, "loss_percent", "diversity_factor")


class SuppliesForm(SchemaForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.ask_for(SupplyChoice)
        keys = list(described(Supply))
        running = keys.index("fixed_per_year")
        hint = "Give the capital cost in all or per kW. For power that is bought, give only the name."
        self.ask_for_list("supplies", "Supply", Supply, "Supplies and their capital", hint, *keys[:running], spare=2)
        hint = "The rows are the same supplies. Leave empty what does not apply."
        self.ask_for_list("supplies", "Supply", Supply, "Their other costs", hint, *keys[running:], spare=2)
        self.group("Mixed scheme", "To share the load between two supplies, fill in all four.", folded=True)
        for key in described(Mixed):
            field = self.field_of(Mixed, key)
            field.required = False
            self.add(f"mixed.{key}", field)


class LoadsField(forms.CharField):
    """A column of figures, pasted from a spreadsheet. It also keeps an uploaded series for the next change."""

    widget = forms.Textarea({"rows": 5})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(f"{load:.15g}" for load in value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[float]:
        loads = []
        for line, text in enumerate(super().clean(value).splitlines(), 1):
            try:
                loads.append(number(text))
            except ValueError as error:
                raise forms.ValidationError(f"Line {line}: {error}") from None
            if loads[-1] < 0:
                raise forms.ValidationError(f"Line {line}: A load cannot be below 0. Check the figure.")
        return loads


class LoadFileField(forms.FileField):
    def __init__(self, *, warn: Warn | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.warn = warn

    def clean(self, data: Any, initial: Any = None) -> list[float] | None:
        upload = super().clean(data)
        try:
            return read_loads(upload.read(MAX_BYTES + 1), self.warn) if upload else None
        except InputError as error:
            shown = [str(problem) for problem in error.problems[:_MOST_FAULTS]]
            more = ["There are more faults further down the file."] if error.problems[_MOST_FAULTS:] else []
            raise forms.ValidationError([*shown, *more]) from None


class BaseAndPeakForm(SchemaForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.ask_for_list("plants", "Plant", Candidate, "Plants", "List every plant that could be built, in any order.")
        hint = "Start with the peak at 0 hours and end at 8,760. The points are joined by straight lines."
        self.ask_for_list("points", "Point", Point, "Load-duration curve", hint, spare=4)
        self.group("Or the load in each hour")
        hint = "Excel, OpenDocument or CSV, with a column headed Load (MW) or Load (kW). It replaces the points above."
        self.add(
            "series",
            LoadFileField(warn=self.warnings.append, label="File of hourly loads", required=False, help_text=hint),
        )
        hint = "One figure a line, in kW. Paste a column here, and empty the points above."
        self.add("hourly_kw", LoadsField(label="Hourly loads", required=False, help_text=hint))

    def to_data(self) -> dict[str, Any]:
        data = super().to_data()
        if uploaded := data.pop("series", None):
            return data | {"points": [], "hourly_kw": uploaded}
        return data

    def field_for(self, key: str) -> str | None:
        if key.startswith("hourly_kw"):
            return "series" if self.cleaned_data.get("series") else "hourly_kw"
        return super().field_for(key)


FORMS: dict[str, type[StructuredForm]] = {
    write_off.STUDY.key: DepreciationForm,
    station.STUDY.key: StationForm,
    supplies.STUDY.key: SuppliesForm,
    plant_mix.STUDY.key: BaseAndPeakForm,
}
