"""Cars and other private vehicles: the guideline's III.3, equations 12 to 16."""

from django.utils.translation import gettext

from factors.snapshot import Snapshot
from offsets.methods import electricity
from offsets.methods.questions import Amount, Choice, Count
from offsets.methods.terms import Product, Term
from offsets.methods.travel import PASSENGERS, ROUND_TRIP, both_ways, distance
from offsets.methods.tree import Ask, Branch, Depends, Fork, Leaf, Reveal, Sector, Step, Values, no, yes
from offsets.methods.words import phrase as _
from offsets.methods.work import Work

VEHICLE_KINDS = {
    "car": _("Car"),
    "kei_car": _("Kei car"),
    "bus": _("Hired or company bus"),
    "truck": _("Truck or van"),
    "kei_truck": _("Kei truck or van"),
    "motorcycle": _("Motorcycle"),
}
FUELS = {"gasoline": _("Petrol"), "diesel": _("Diesel"), "lpg": _("LPG"), "electric": _("Electricity")}
FUEL_UNITS = {"gasoline": "L", "diesel": "L", "lpg": "kg", "electric": "kWh"}
ECONOMY = _("Fuel economy")
WHOLE_VEHICLE = _("This figure is for the whole vehicle, however many people rode in it.")


def by_fuel_used(work: Work) -> None:
    """Equation 16."""
    _add(work, work["fuel_used"] * _emissions_of_fuel(work))


def by_own_economy(work: Work) -> None:
    """Equation 15."""
    _add(work, _driven(work) / work["fuel_economy"] * _emissions_of_fuel(work))


def by_standard_economy(work: Work) -> None:
    """Equation 14."""
    key = f"car.economy.{work.get('vehicle')}.{work.get('fuel')}"
    if key not in work.factors:
        message = gettext(
            "There is no standard fuel economy for “%(vehicle)s” on “%(fuel)s”. "
            "Enter the distance and its fuel economy, or the fuel used."
        )
        raise work.refuse(
            "fuel_economy", message % {"vehicle": work.show("vehicle"), "fuel": work.show("fuel")}
        )
    _add(work, _driven(work) / work.factor(key, ECONOMY) * _emissions_of_fuel(work))


def _driven(work: Work) -> Product:
    if "distance_km" in work:
        return work["distance_km"] * both_ways(work) * work["vehicles"]
    daily = work.factor(f"car.per_{work.get('per')}.{work.get('vehicle')}", _("Standard distance a day"))
    people = work["passengers"] if work.get("per") == "person" else None
    return work["days"] * daily * people * work["vehicles"]


def _emissions_of_fuel(work: Work) -> Product | Term:
    fuel = work.get("fuel")
    if fuel == "electric":
        return electricity.factor(work)
    heat = work.factor(f"car.heat_value.{fuel}", _("Heat value"))
    return heat * work.factor(f"car.factor.{fuel}", _("Emission factor of the fuel"))


def _add(work: Work, emissions: Product) -> None:
    if "occupants" in work:
        if work.get("per") == "person":
            raise work.refuse(
                "occupants", _("A figure per person is already a share. Count the whole vehicle.")
            )
        if work["passengers"].value > work["occupants"].value:
            raise work.refuse("passengers", _("This is more than the number of people in the vehicle."))
        emissions = emissions * work["passengers"] / work["occupants"]
    elif work.get("per") != "person":
        work.rulings.append(WHOLE_VEHICLE)
    work.add(emissions)
    if work.get("vehicle") != "bus":
        work.marks.add("uses:electricity" if work.get("fuel") == "electric" else f"uses:{work.get('fuel')}")


def _fuel_used(values: Values, factors: Snapshot) -> list[Amount]:
    hint = _("The total for the whole trip or period, as on the receipts.")
    unit = FUEL_UNITS[values.get("fuel", "gasoline")]
    return [Amount("fuel_used", _("Fuel used"), unit, hint=hint, usual_most=100_000)]


def _economy(values: Values, factors: Snapshot) -> list[Amount]:
    unit = f"km/{FUEL_UNITS[values.get('fuel', 'gasoline')]}"
    return [Amount("fuel_economy", ECONOMY, unit, divisor=True, usual_most=80)]


def _share(work: Work) -> str:
    share = f"{work['passengers'].value}/{work['occupants'].value}" if "occupants" in work else ""
    return gettext("our share, %(share)s") % {"share": share} if share else ""


LEVEL_1 = Leaf(
    1,
    by_standard_economy,
    equation=_("Distance ÷ standard fuel economy × heat value × emission factor (equation 14)"),
    better=_("The distance and the vehicle’s real fuel economy would give level 2; the fuel used, level 3."),
)
LEVEL_2 = Leaf(
    2,
    by_own_economy,
    equation=_("Distance ÷ own fuel economy × heat value × emission factor (equation 15)"),
    better=_("The amount of fuel used would give level 3."),
)
LEVEL_3 = Leaf(3, by_fuel_used, equation=_("Fuel used × heat value × emission factor (equation 16)"))

VEHICLES = Count("vehicles", _("Number of vehicles"), "vehicle", usual_most=500)
PER = Choice(
    "per",
    _("Whose average distance?"),
    {"vehicle": _("A vehicle’s"), "person": _("A person’s")},
    default="vehicle",
)
STANDARD_DISTANCE = Step(
    "days",
    _("On how many days was it used?"),
    [
        Amount("days", _("Days of use"), "day", exact=True, usual_most=366),
        Reveal(PER, {"person": [PASSENGERS]}),
        VEHICLES,
    ],
    box="c",
    hint=_("We use the national average distance for a day."),
    then=LEVEL_1,
)
OWN_ECONOMY = Ask(
    "economy",
    _("Do you know its real fuel economy?"),
    [yes(Depends(["fuel_economy"], _economy), then=LEVEL_2), no(then=LEVEL_1)],
    box="d",
    hint=_("Many dashboards show it. Use that rather than the catalogue’s figure."),
)
DISTANCE = Ask(
    "distance",
    _("Do you know how far you drove?"),
    [
        yes(
            distance(100_000, _("One way, per vehicle. For a year’s total, choose “One way”.")),
            ROUND_TRIP,
            VEHICLES,
            then=OWN_ECONOMY,
        ),
        no(then=STANDARD_DISTANCE),
    ],
    box="b",
)
FUEL_USED = Ask(
    "fuel",
    _("Do you know how much fuel you used?"),
    [yes(Depends(["fuel_used"], _fuel_used), then=LEVEL_3), no(then=DISTANCE)],
    box="a",
    hint=_("If not, we will ask for the distance next."),
)

OCCUPANTS = Count(
    "occupants",
    _("People in the vehicle"),
    "person",
    hint=_("Everyone, including the driver."),
    default=None,
    divisor=True,
    usual_most=80,
)
OURS = Count("passengers", _("People to count"), "person", hint=_("Including you."))
SHARE = Fork(
    "share",
    _("Count the whole vehicle?"),
    [Branch("whole", _("The whole vehicle")), Branch("part", _("Only our share of it"), [OCCUPANTS, OURS])],
)

SECTOR = Sector(
    slug="car",
    label=_("Car or hired bus"),
    figure=4,
    tree=Step(
        "vehicle",
        _("What did you travel in?"),
        [
            Choice("vehicle", _("Vehicle"), VEHICLE_KINDS, default="car"),
            Reveal(
                Choice("fuel", _("Fuel"), FUELS, default="gasoline"), {"electric": [electricity.questions()]}
            ),
            SHARE,
        ],
        then=FUEL_USED,
    ),
    summary=[
        lambda work: work.show("vehicle"),
        "fuel_used",
        "distance_km",
        "round_trip",
        "days",
        "vehicles",
        _share,
    ],
    leaves_out=_("Only the fuel used in driving is counted: not making the vehicle or scrapping it."),
)
