"""Models of the kinds that users write."""

import json
import random

from core.model.loader import parse_model


def model_of(flows, labels=None, infected=(), name="Mine"):
    """Each flow is "source>target", or "source>target:rate"; ">>" marks an infection."""
    compartments, tables = dict(labels or {}), []
    for text in flows:
        ends, _, rate = text.partition(":")
        source, target = ends.replace(">>", ">").split(">")
        table = {"from": source, "to": target, "rate": rate or f"gamma * {source or 'N'}", "infection": ">>" in ends}
        tables.append("[[flows]]\n" + "".join(f"{key} = {quoted(value)}\n" for key, value in table.items() if value))
        compartments |= {end: "" for end in (source, target) if end and end not in compartments}
    lines = ["format = 1", f"name = {quoted(name)}", f"infected = {quoted(list(infected))}", "[compartments]"]
    lines += [f"{quoted(key)} = {{ value = 100, label = {quoted(label)} }}" for key, label in compartments.items()]
    lines += ["[parameters]", *(f"{each} = {{ value = 0.1 }}" for each in ("beta", "gamma", "mu", "p", "sigma"))]
    return parse_model("\n".join(lines + tables))


def quoted(value):
    return json.dumps(value, ensure_ascii=False)


def age_groups(count, stages="SEIR", ageing=True, vital=False):
    groups = range(1, count + 1)
    force = " + ".join(f"I{group}" for group in groups)
    flows = [">S1:mu * N"] if vital else []
    for group in groups:
        flows.append(f"S{group}>>{stages[1]}{group}:beta * S{group} * ({force}) / N")
        flows += [f"{stages[index]}{group}>{stages[index + 1]}{group}" for index in range(1, len(stages) - 1)]
        flows += [
            f"{stage}{group}>{stage}{group + 1}:p * {stage}{group}" for stage in stages if ageing and group < count
        ]
        flows += [f"{stage}{group}>:mu * {stage}{group}" for stage in stages if vital]
    return model_of(flows, infected=[f"I{group}" for group in groups])


def tangle(seed, count, flows):
    chance, ends = random.Random(seed), ["", *(f"X{index}" for index in range(count))]
    return model_of([chance.choice((">", ">", ">", ">>")).join(chance.sample(ends, 2)) for _ in range(flows)], None, ())


HOSTILE = '</text><b>50% & $x_1^2$ \\input{a} #~ "q"\n\x07 β ≥ 65'
HOSPITAL = [
    "S>>E:beta * S * (I + p * A) / N",
    "E>I:(1 - p) * sigma * E",
    "E>A:p * sigma * E",
    *("A>R", "I>R", "I>H:p * I", "H>U:p * H", "H>R", "U>R", "U>D:mu * U", "H>D:mu * H"),
]
NAMES = {"S": "Susceptibles", "E": "Expuestos", "A": "Asintomáticos", "I": "Sintomáticos", "H": "Hospitalizados"}
NAMES |= {"U": "En cuidados intensivos", "R": "Recuperados", "D": "Fallecidos"}
EXAMPLES = {
    "hospital": lambda: model_of(HOSPITAL, NAMES, "EAI"),
    "hospital, waning and vital": lambda: model_of(
        [*HOSPITAL, "R>S", "U>H", ">S:mu * N", *(f"{name}>:mu * {name}" for name in "SEAIHUR")], NAMES, "EAI"
    ),
    "two age groups": lambda: age_groups(2, "SIR", ageing=False),
    "ageing": lambda: age_groups(3, vital=True),
    "forty, ageing": lambda: age_groups(10),
    "forty, apart": lambda: age_groups(10, ageing=False),
    "forty in a ring": lambda: model_of([f"X{index}>X{(index + 1) % 40}" for index in range(40)]),
    "one end for all": lambda: model_of(
        [flow for k in range(6) for flow in (f"S{k}>>I{k}:beta * S{k} * I{k}", f"I{k}>R{k}", f"I{k}>D")],
        infected=[f"I{k}" for k in range(6)],
    ),
    "two-way and parallel": lambda: model_of(
        ["S>>I:beta * S * I", "S>I:p * S", "I>S", "I>R", "I>R:mu * I^2", "R>I", "S>V", "V>S", "V>>I:p * V * I"],
        None,
        "I",
    ),
    "two strains": lambda: model_of(
        [
            *("S>>I1:beta * S * I1", "S>>I2:beta * S * I2", "I1>R1", "I2>R2"),
            *("R1>>J2:p * R1 * I2", "R2>>J1:p * R2 * I1", "J1>R", "J2>R", "R>S"),
        ],
        infected=["I1", "I2", "J1", "J2"],
    ),
    "water": lambda: model_of(["S>>I:beta * S * W / (p + W)", "I>R", ">W:sigma * I", "W>"], None, "IW"),
    "unconnected": lambda: model_of(["A>B", "B>C", "X>Y", ">Z"], {"Alone": "", "Q": "Nobody comes here"}),
    "one box": lambda: model_of([">X:p", "X>"]),
    "long names": lambda: model_of(
        [
            "Susceptibles_sin_vacunar_mayores_de_65>>感染者:beta * Susceptibles_sin_vacunar_mayores_de_65 * 感染者 / N",
            *("感染者>Выздоровевшие", "感染者>متوفى", "Выздоровевшие>Niños_año"),
        ],
        {
            "感染者": "症状のある感染者で入院していない人々の合計人数",
            "Niños_año": "Personas de muy larga descripción " * 4,
        },
        ["感染者"],
    ),
    "markup": lambda: model_of(
        ["a_b_c>>Ω:1e-7 * a_b_c * Ω^(p + 1)", "Ω>_x"], {"Ω": HOSTILE, "_x": "a_b & {c} 5%"}, "Ω", HOSTILE
    ),
}
