"""Asks Storm about a model, and prints JSON.

storm.py quotient FILE        the size of the strong quotient with doubles, and the seconds to read and to minimise
storm.py times FILE LABEL     the least and greatest expected time until a state has the label
storm.py answers FILE…        for each file, exact answers to many questions about the labels `a` and `b`
storm.py measure FILE LABEL MEASURE BOUND exact|sound PATIENCE
                              the seconds for the least and the greatest value, at most PATIENCE; null if Storm fails
storm.py solve FILE BOUND PATIENCE
                              builds a PRISM model, and gives the seconds and the values of each measure of its label `g`:
                              in the sound mode, or else in the default one
storm.py build FILE CONSTANTS the states of a PRISM or JANI model with doubles, and the seconds to read and build it
storm.py values MEASURE BOUND exact|sound FILE…
                              for each PRISM or JANI file, the least and the greatest value for its one label
"""

import json
import multiprocessing
import sys
import time
from typing import Any

import stormpy
from stormpy import transformations


def read(path: str) -> Any:
    """The model after maximal progress, which is how Sojourn sees it too."""
    model = stormpy.build_model_from_drn[float](path)
    if model.model_type.name == "MA":
        model.close()
    return model


def quotient(path: str) -> dict[str, float]:
    start = time.perf_counter()
    model = read(path)
    reading = time.perf_counter() - start
    labels = sorted(set(model.labeling.get_labels()) - {"init", "deadlock"})
    # Storm's properties take only plain names, so each label is known to them by a number.
    for number, label in enumerate(labels):
        model.labeling.add_label(f"kept{number}")
        model.labeling.set_states(f"kept{number}", model.labeling.get_states(label))
    kept = [stormpy.parse_property(f'"kept{number}"') for number in range(len(labels))]
    options = transformations.BisimulationOptions()
    options.bisimulation_type = transformations.BisimulationType.STRONG
    preservation = transformations.StateLabelPreservation
    options.state_label_preservation = preservation.FORMULA_INDIVIDUAL if labels else preservation.NONE
    options.preserve_all_rewards = options.preserve_choice_labels = False
    options.preserve_choice_origins = options.action_sensitive = False
    start = time.perf_counter()
    states = transformations.perform_bisimulation(model, kept, options=options).nr_states
    return {"states": states, "read": reading, "minimize": time.perf_counter() - start}


def times(path: str, label: str) -> list[str]:
    model = read(path)
    bounds = ["min", "max"] if model.is_nondeterministic_model else ["", ""]
    settings = stormpy.environments.sound()
    formulas = [stormpy.parse_property(f'T{bound}=? [F "{label}"]') for bound in bounds]
    results = [stormpy.model_checking(model, formula, environment=settings) for formula in formulas]
    # As text, since JSON has no infinity.
    return [str(result.get_value(model.initial_states[0])).replace("inf", "Infinity") for result in results]


def answers(*paths: str) -> list[list[str]]:
    return [answers_for(path) for path in paths]


def answers_for(path: str) -> list[str]:
    model = stormpy.build_model_from_drn[stormpy.Rational](path)
    is_continuous = model.model_type.name in ("MA", "CTMC")
    if model.model_type.name == "MA":
        model.close()
    # A random model may lack a label.
    for label in {"a", "b"} - set(model.labeling.get_labels()):
        model.labeling.add_label(label)
    sets = ['"a"', '"b"', '!"a"', '("a" & !"b")', '("a" | "b")']
    questions = [f"P{{}}=? [{before} U {goal}]" for goal in sets for before in ["true", *sets] if before != goal]
    questions += [f"T{{}}=? [F {goal}]" for goal in sets if is_continuous]
    questions += [f"LRA{{}}=? [{goal}]" for goal in sets if not is_continuous]
    bounds = ["min", "max"] if model.is_nondeterministic_model else ["", ""]
    formulas = [stormpy.parse_property(question.format(bound)) for question in questions for bound in bounds]
    return [str(stormpy.model_checking(model, formula).get_value(model.initial_states[0])) for formula in formulas]


def formulas_for(model: Any, label: str, kind: str, bound: str) -> list[Any]:
    """For the least and the greatest value, or for the only one."""
    model.labeling.add_label("measured")
    model.labeling.set_states("measured", model.labeling.get_states(label))
    question = {
        "probability": "P{}=? [F {}]",
        "time": "T{}=? [F {}]",
        "share": "LRA{}=? [{}]",
        "within": f"P{{}}=? [F<={bound} {{}}]",
    }
    senses = ["min", "max"] if model.is_nondeterministic_model else [""]
    return [stormpy.parse_property(question[kind].format(sense, '"measured"')) for sense in senses]


def timed(model: Any, label: str, kind: str, bound: str, settings: dict[str, Any], patience: float) -> dict[str, Any]:
    """The seconds, which are null if Storm fails, and the values as text, which are none unless it finishes."""
    # Storm cannot be interrupted, so it works in a copy of this process.
    context = multiprocessing.get_context("fork")
    results = context.SimpleQueue()

    def work() -> None:
        formulas = formulas_for(model, label, kind, bound)
        start = time.perf_counter()
        found = [stormpy.model_checking(model, formula, only_initial_states=True, **settings) for formula in formulas]
        seconds = time.perf_counter() - start
        results.put({"seconds": seconds, "values": [str(found[end].get_value(model.initial_states[0])) for end in (0, -1)]})

    copy = context.Process(target=work, daemon=True)
    copy.start()
    deadline = time.perf_counter() + patience
    while copy.is_alive() and results.empty() and time.perf_counter() < deadline:
        copy.join(0.05)
    has_failed = bool(copy.exitcode)
    outcome = {"seconds": None if has_failed else patience, "values": []} if results.empty() else results.get()
    copy.kill()
    return outcome


def measure(path: str, label: str, kind: str, bound: str, engine: str, patience: str) -> dict[str, float | None]:
    model = stormpy.build_model_from_drn[stormpy.Rational if engine == "exact" else float](path)
    if model.model_type.name == "MA":
        model.close()
    settings = {"environment": getattr(stormpy.environments, engine)()}
    return {"seconds": timed(model, label, kind, bound, settings, float(patience))["seconds"]}


def explore(path: str, constants: str, number: type) -> Any:
    """With all labels and no rewards, and with maximal progress while it explores."""
    if path.endswith(".jani"):
        source = stormpy.parse_jani_model(path, property_filter=set())[0]
    else:
        source = stormpy.parse_prism_program(path, prism_compatibility=True)
    if constants != "-":
        source = stormpy.instantiate_constants(source, constants)[0]
    options = stormpy.BuilderOptions()
    options.set_build_all_labels()
    options.set_apply_maximal_progress_assumption(True)
    return stormpy.build_model[number](source, options=options)


def build(path: str, constants: str) -> dict[str, float]:
    start = time.perf_counter()
    states = explore(path, constants, float).nr_states
    return {"states": states, "seconds": time.perf_counter() - start}


def solve(path: str, bound: str, patience: str) -> dict[str, Any]:
    start = time.perf_counter()
    model = explore(path, "-", float)
    if model.model_type.name == "MA":
        model.close()
    found: dict[str, Any] = {"states": model.nr_states, "build": time.perf_counter() - start}
    for kind in ("probability", "time", "share", "within"):
        for settings in ({"environment": stormpy.environments.sound()}, {}):
            found[kind] = timed(model, "g", kind, bound, settings, float(patience)) | {"isSound": bool(settings)}
            if found[kind]["values"]:
                break
    return found


def values(kind: str, bound: str, engine: str, *paths: str) -> list[list[str]]:
    found = []
    for path in paths:
        model = explore(path, "-", stormpy.Rational if engine == "exact" else float)
        (label,) = set(model.labeling.get_labels()) - {"init", "deadlock"}
        settings = getattr(stormpy.environments, engine)()
        formulas = formulas_for(model, label, kind, bound)
        results = [stormpy.model_checking(model, formula, environment=settings) for formula in formulas]
        found.append([str(results[end].get_value(model.initial_states[0])) for end in (0, -1)])
    return found


COMMANDS = {command.__name__: command for command in (quotient, times, answers, measure, solve, build, values)}
print(json.dumps(COMMANDS[sys.argv[1]](*sys.argv[2:])))
