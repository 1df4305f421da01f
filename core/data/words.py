"""What column names and cells mean, in Spanish, Portuguese, English and some Italian."""

import re
from functools import lru_cache

from core.names import fold

Words = frozenset[str]


def _words(text: str) -> Words:
    return frozenset(text.split())


def _phrases(text: str) -> Words:
    return frozenset(phrase.strip() for phrase in text.split(","))


DATE = _words("date fecha fec fech data dt datahora fechahora datetime timestamp")
WEEK = _words("week weeks wk semana semanas sem se epiweek ew semepi semanaepi yearweek yearwk settimana")
MONTH = _words("month mes meses mese yearmonth")
DAY = _words("day days dia dias giorno t time tiempo tempo")
YEAR = _words("year yr ano anio anyo anho anno epiyear")
TIME = DATE | WEEK | MONTH | DAY | YEAR | _words("periodo period")
EPIDEMIOLOGICAL = _words(
    "se ew epi epid epidem epiweek semepi semanaepi epidemiologica epidemiologicas epidemiological mmwr iso"
)
PERIOD_START = _words("start starting begin beginning ini inicio desde")
PERIOD_END = _words("end ending ended fin final fim cierre hasta termino")
ADMINISTRATIVE = _words(
    "corte actualizacion actualizado atualizacao update updated version versao carga descarga extraccion "
    "extracao download nacimiento nacimento nascimento nasc nac birth dob"
)

# Plural on purpose: "caso" and "fallecido" name a fact about one person, as in a line list.
EVENTS = _words(
    "casos cases casi confirmados confirmed confirmadas positivos positives positivi contagios infectados "
    "infected infections defunciones muertes muertos fallecidos decesos deaths obitos mortes deceduti "
    "recuperados recovered hospitalizados hospitalizaciones hospitalizations internacoes internados ingresos "
    "admissions activos ativos sospechosos suspeitos suspected negativos pruebas tests testes dosis doses "
    "vacunados vaccinations notificaciones notificacoes notificados consultas atenciones pacientes patients"
)
AMOUNT = EVENTS | _words(
    "cantidad cant conteo count counts quantidade qtd qtde total totales totale valor value frecuencia "
    "frequencia freq incidence incidencia nuevos novos new acumulado acumulados cumulative"
)
MEASURES = EVENTS - _words("sospechosos suspeitos suspected negativos") | _words(
    "nuevos novos new acumulados acumulado cumulative active tasa rate"
)
"""Two of these among the labels of rows mean that the rows count different things."""
PER_PERSON = _words("dosis doses pruebas tests testes consultas atenciones valor value ingresos total")
"""Amounts that a list of people may also give, for each of them."""
BARE_AMOUNT = _words("n num numero number y")
"""An amount only as the whole name: "numero de documento" is not one."""
RATE = _words(
    "tasa taxa rate pct percent percentage porcentaje porcentual percentual proporcion proportion ratio "
    "letalidad letalidade positividad positivity ocupacao ocupacion 100k 100000 100mil million millon pc % rt "
    "hundred thousand capita"
)
SHARE = _words("tasa taxa rate percent percentage porcentaje percentual %")
"""The words of `RATE` that no place is named or coded by."""
MEAN = _words("media promedio mean average avg smoothed mm mm7d ma7 movil movel")
POPULATION = _words("pop pob population poblacion populacao popolazione habitantes inhabitants")
CODE = _words("id cod codigo code cve clave ubigeo fips iso uid uuid ibge geocode folio key index indice")
COORDINATE = _words("lat latitud latitude lon long lng longitud longitude")
PERSON = _words("edad age idade paciente patient apellido dni cedula curp nacimiento nascimento birth uuid")
TRAIT = _words("sexo sex genero gender resultado result clasificacion classificacao tipo type grupo group")
GROUP = _words("grupo group rango range faixa tramo etario etaria")
INDICATOR = _words("indicador indicator variable variavel metric metrica medida measure")

REGIONS = (
    _words("pais country countries nacion location"),
    _words("region regiao regione entidad estado state uf departamento depto dpto ccaa comunidad jurisdiccion"),
    _words("provincia province prov drs"),
    _words("municipio mpio municipality comuna canton distrito district county ciudad city cidade localidad"),
    _words("nombre nome name lugar place area zona territorio"),
)
"""From the widest to the narrowest."""
REGION = frozenset().union(*REGIONS)
NO_LEVEL = len(REGIONS)

NEW = _words(
    "new newly nuevo nueva nuevos nuevas novo novos novas nuovi nuove daily diario diaria diarios diarias "
    "incidence incidencia incident incidentes ingresos ingressi admissions internacoes variazione"
)
BY_PERIOD = _words("weekly week semanal semanales semanais semana monthly month mensual mensuales mensal mensais mes")
"""Usually the cases of that period, but "casos a la semana" may be all until then."""
LINKS = _words("de del da do la por per of by")
RUNNING = _words(
    "acumulado acumulados acumulada acumuladas acum accum accumulated cum cumul cumulative cumulativo cumulativos "
    "cumulated cumsum acumulativo acumulativos cumulati"
)
CURRENT = _words(
    "activo activos activas ativos active current currently actuales actualmente attualmente prevalence "
    "prevalencia bed beds cama camas leitos ocupadas ocupados occupied occupancy convalescent"
)
IN_CARE = _words(
    "hospitalizados hospitalized hospitalised hospitalizadas internados ricoverati ospedalizzati uci uti icu "
    "intensiva pacientes patients aislados isolamento ventilados intubados"
)
"""Usually people in care on the day, but some ministries publish the running total."""

TOTAL = _words("total totales totais totale totals subtotal suma soma sum")
ALL = _phrases(
    "all, todos, todas, ambos, ambas, both, ambos sexos, ambos los sexos, both sexes, all ages, all regions, "
    "todas las edades, todas as idades, todo el pais, todas las regiones, todos los grupos, overall"
)
WHOLE = _words("nacional national pais country republica nacion world mundo mundial global estatal general")

MISSING = _phrases(
    ", na, n/a, n.a., n.a, #n/a, #n/d, n/d, nd, n.d., n.d, s/d, sd, s.d., s/i, nan, nat, null, none, <na>, nil, "
    "-, --, ---, –, —, ., .., ..., ?, *, \\n, sin dato, sin datos, *sin dato*, sin informacion, no disponible, "
    "no aplica, sem dados, sem informacao, ignorado, missing, no data, unknown, desconocido, pendiente, -999, -9999"
)

_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])")
_RUN_TOGETHER = re.compile(
    r"^((?:fecha(?!s\b)|semana(?![sl])|casos)(?=[a-z]{3})|cod(?=uf|mun|dep|prov|reg)"
    r"|(?:new|cum|total|nuevos|novos)(?=cas[eo]s|deaths))"
)
_WORD = re.compile(r"mm7d|ma7|100k|100mil|[a-z]+|\d+|%")


@lru_cache(4096)  # each name of a column is asked about many times
def words_of(name: str) -> Words:
    return frozenset(_WORD.findall(_RUN_TOGETHER.sub(r"\1 ", fold(_WORD_START.sub(" ", name)))))


def mentions(name: str, words: Words) -> bool:
    return not words.isdisjoint(words_of(name))


def region_level(name: str) -> int:
    """How narrow a region a column's name speaks of."""
    return next((level for level, regions in enumerate(REGIONS) if mentions(name, regions)), NO_LEVEL)


def is_missing(text: str) -> bool:
    return not text or (len(text) < 20 and not text[0].isdigit() and fold(text) in MISSING)


def is_total(text: str) -> bool:
    return mentions(text, TOTAL) or fold(text).strip("()*") in ALL
