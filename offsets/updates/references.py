"""Reference calculations: between them, they use every factor that the methods read."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from factors.snapshot import Snapshot
from offsets.methods import electricity
from offsets.methods.calculation import calculate
from offsets.methods.comparison import compare_with_average
from offsets.methods.questions import Answer
from offsets.methods.sectors import car, computer, household, rail
from offsets.methods.work import Result


@dataclass(frozen=True)
class Reference:
    sector: str
    answers: dict[str, Answer]

    def work_out(self, factors: Snapshot) -> Result:
        result = calculate(self.sector, self.answers, factors)
        if self.sector == "household":
            compare_with_average(result)
        return result


def fixed(factors: Snapshot) -> Iterator[Reference]:
    """What every wizard offers, whatever the revision lists. Not every revision can work each one out."""
    yield Reference("flight", {"distance_km": "1000"})
    yield Reference("flight", {"distance_km": "1000", "seat": "premium"})
    for share in (False, True):
        yield Reference("rail", {"distance_km": "100", "passenger_share": share})
    for vehicle, fuel in product(car.VEHICLE_KINDS, car.FUELS):
        yield Reference("car", {"vehicle": vehicle, "fuel": fuel, "distance_km": "100"})
    for vehicle, per in product(car.VEHICLE_KINDS, car.PER.options(factors)):
        yield Reference("car", {"vehicle": vehicle, "days": "30", "per": per})
    for fuel in car.FUELS:
        yield Reference("car", {"fuel": fuel, "fuel_used": "40"})
    yield Reference("transit", {"mode": "bus", "distance_km": "10"})
    yield Reference("transit", {"mode": "taxi", "fare_yen": "2000"})
    yield Reference("stay", {"nights": "1"})
    for basis in household.BASIS.options(factors):
        yield Reference("household", {"basis": basis, "people": "2"})
    for bill in household.BILLS:
        yield Reference("household", {bill.question.name: "100", "people": "2"})
    for device, place in product(computer.DEVICE.options(factors), computer.PLACE.options(factors)):
        for time, amount in (("days", "30"), ("years", "1"), ("hours", "100")):
            yield Reference("computer", {"device": device, "place": place, time: amount})
    yield Reference("printer", {"weeks": "52"})
    yield _custom("CO2")


def listed(factors: Snapshot) -> Iterator[Reference]:
    """One for each thing that the revision itself lists. Each of these must work."""
    for supplier in electricity.suppliers(factors):
        yield Reference("household", {"electricity_kwh": "4000", "electricity": supplier})
    for operator in rail.operators(factors):
        yield Reference("rail", {"distance_km": "100", "operator": operator})
    for section in rail.sections(factors):
        yield Reference("rail", {"section": section})
    for route in factors.table("flight.route"):
        start, _dash, end = route.partition("-")
        yield Reference("flight", {"from": start, "to": end})
    for name in factors.table("printer.tec"):
        yield Reference("printer", {"weeks": "52", "class": name})
    yield from map(_custom, factors.table("gwp"))


def _custom(gas: str) -> Reference:
    return Reference("custom", {"quantity": "1", "unit": "kg", "factor": "1", "gas": gas, "source": "GWP"})
