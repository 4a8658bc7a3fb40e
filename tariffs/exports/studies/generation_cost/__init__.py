"""The studies of the cost of generation, one for each question."""

from typing import Any

from tariffs.exports.studies.generation_cost import plant_mix, station, supplies, write_off
from tariffs.exports.studies.outcome import Study

STUDIES: list[Study[Any]] = [write_off.STUDY, station.STUDY, supplies.STUDY, plant_mix.STUDY]
