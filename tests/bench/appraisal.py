"""The whole appraisal of three plants, with its 30 changes to capital, O&M and fuel."""

from tariffs.exports.studies.appraisal import STUDY
from tests.bench.sweep import timed
from tests.tariffs.economics.plants import PAPER

TARGET_MS = 200


def main():
    STUDY.run(PAPER)  # the first call imports SciPy
    seconds, outcome = timed(lambda: STUDY.run(PAPER))
    assert outcome.data["choice"] == "wind"
    print(f"The appraisal's full study {seconds * 1000:.0f} ms, against a target of {TARGET_MS} ms")


if __name__ == "__main__":
    main()
