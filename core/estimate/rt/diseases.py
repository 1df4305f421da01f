"""Published serial intervals, as a starting point. They vary with the place, the variant and the season."""

import re
from dataclasses import dataclass

from core.i18n import Message, msg
from core.names import fold


@dataclass(frozen=True)
class Disease:
    name: Message | str
    mean: float  # days
    deviation: float
    source: str
    words: str  # that name it in English, Spanish or Portuguese, as a pattern


DISEASES = (
    Disease(
        "COVID-19 (2020)", 4.7, 2.9, "Nishiura et al. 2020, Int J Infect Dis 93:284", "covid|coronavirus|sars cov 2"
    ),
    Disease(msg("Dengue"), 21.0, 7.0, "InfoDengue (Fiocruz/FGV), AlertTools", "dengue"),
    Disease(msg("Ebola"), 15.3, 9.3, "WHO Ebola Response Team 2014, N Engl J Med 371:1481", "ebola"),
    Disease(msg("Influenza"), 2.6, 1.5, "Ferguson et al. 2005, Nature", "influenza|flu|gripe"),
    Disease(
        msg("Measles"), 14.9, 3.9, "Groendyke et al. 2011, Scand J Stat 38:600; EpiEstim", "measles|sarampion|sarampo"
    ),
    Disease("Zika", 20.0, 7.4, "Ferguson et al. 2016, Science, doi:10.1126/science.aag0219", "zika"),
)


def disease_named(*names: str) -> Disease | None:
    """By the first of `names` that holds a disease's name. None if it holds several."""
    for name in names:
        text = re.sub(r"[\W_]+", " ", fold(name))
        if found := [one for one in DISEASES if re.search(rf"(?<![a-z])({one.words})(?![a-z])", text)]:
            return found[0] if len(found) == 1 else None
    return None
