"""Published serial intervals, as a starting point. They vary with the place, the variant and the season."""

from dataclasses import dataclass

from core.i18n import Message, msg


@dataclass(frozen=True)
class Disease:
    name: Message | str
    mean: float  # days
    deviation: float
    source: str


DISEASES = (
    Disease("COVID-19 (2020)", 4.7, 2.9, "Nishiura et al. 2020, Int J Infect Dis 93:284"),
    Disease(msg("Dengue"), 21.0, 7.0, "InfoDengue (Fiocruz/FGV), AlertTools"),
    Disease(msg("Ebola"), 15.3, 9.3, "WHO Ebola Response Team 2014, N Engl J Med 371:1481"),
    Disease(msg("Influenza"), 2.6, 1.5, "Ferguson et al. 2005, Nature"),
    Disease(msg("Measles"), 14.9, 3.9, "Groendyke et al. 2011, Scand J Stat 38:600; EpiEstim"),
    Disease("Zika", 20.0, 7.4, "Ferguson et al. 2016, Science, doi:10.1126/science.aag0219"),
)
