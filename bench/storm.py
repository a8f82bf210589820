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
storm.py check FILE CONSTANTS PROPERTIES NAME ROUNDS PATIENCE
                              the least seconds to read, build and check one property in the sound mode
storm.py rewards JOBS PATIENCE
                              for each job in a JSON file from bench/rewards.js, the outcome of each question
"""

import json
import multiprocessing
import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import stormpy
from stormpy import transformations

Outcome = dict[str, Any]
STOPPED = {"error": "stopped"}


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


def outcomes(tasks: list[Callable[[], Outcome]], patience: float) -> Iterator[Outcome]:
    """What each task returns, or an `error` if it fails or takes too long."""
    # Storm cannot be interrupted, so it works in a copy of this process. After a crash, a new copy does the rest.
    context, done = multiprocessing.get_context("fork"), 0

    def work(sender: Any) -> None:
        # Storm logs to the standard output, where the JSON belongs.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        for task in tasks[done:]:
            try:
                sender.send(task())
            except Exception as error:
                sender.send({"error": str(error)})

    while done < len(tasks):
        receiver, sender = context.Pipe(duplex=False)
        copy = context.Process(target=work, args=[sender], daemon=True)
        copy.start()
        sender.close()
        try:
            while done < len(tasks) and receiver.poll(patience):
                yield receiver.recv()
                done += 1
            ending = STOPPED
        except EOFError:
            ending = {"error": "crashed"}
        finally:
            copy.kill()
        if done < len(tasks):
            yield ending
            done += 1


def seconds_of(outcome: Outcome, patience: float) -> float | None:
    return patience if outcome == STOPPED else outcome.get("seconds")


def timed(model: Any, label: str, kind: str, bound: str, settings: dict[str, Any], patience: float) -> dict[str, Any]:
    """The seconds, which are null if Storm fails, and the values as text, which are none unless it finishes."""

    def work() -> Outcome:
        formulas = formulas_for(model, label, kind, bound)
        start = time.perf_counter()
        found = [stormpy.model_checking(model, formula, only_initial_states=True, **settings) for formula in formulas]
        seconds = time.perf_counter() - start
        return {"seconds": seconds, "values": [str(found[end].get_value(model.initial_states[0])) for end in (0, -1)]}

    (outcome,) = outcomes([work], patience)
    return {"seconds": seconds_of(outcome, patience), "values": outcome.get("values", [])}


def measure(path: str, label: str, kind: str, bound: str, engine: str, patience: str) -> dict[str, float | None]:
    model = stormpy.build_model_from_drn[stormpy.Rational if engine == "exact" else float](path)
    if model.model_type.name == "MA":
        model.close()
    settings = {"environment": getattr(stormpy.environments, engine)()}
    return {"seconds": timed(model, label, kind, bound, settings, float(patience))["seconds"]}


def parse(path: str, constants: str, names: set[str], text: str = "") -> tuple[Any, list[Any]]:
    """A PRISM or JANI model, and the named properties: a JANI file's own, or else those in the text."""
    if path.endswith(".jani"):
        source, properties = stormpy.parse_jani_model(path, property_filter=names)
    else:
        source = stormpy.parse_prism_program(path, prism_compatibility=True)
        properties = stormpy.parse_properties(text, source, property_filter=names) if names else []
    return (source, properties) if constants == "-" else stormpy.instantiate_constants(source, constants, properties)


def explore(path: str, constants: str, number: type) -> Any:
    """With all labels and no rewards, and with maximal progress while it explores."""
    source, _ = parse(path, constants, set())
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


def check(path: str, constants: str, properties: str, name: str, rounds: str, patience: str) -> Outcome:
    """The seconds are null if Storm fails."""
    text = "" if properties == "-" else Path(properties).read_text()
    # The binding takes values only for the model's constants, so those of the property file are written into it.
    left = []
    for definition in constants.split(","):
        constant, _, value = definition.partition("=")
        text, count = re.subn(rf"(const\s+(\w+\s+)?{constant})\s*;", rf"\1 = {value};", text)
        if count == 0:
            left.append(definition)

    def work() -> Outcome:
        start = time.perf_counter()
        source, (wanted,) = parse(path, ",".join(left) or "-", {name}, text)
        model = stormpy.build_model[float](source, [wanted])
        if model.model_type.name == "MA":
            model.close()
        stormpy.model_checking(model, wanted, only_initial_states=True, environment=stormpy.environments.sound())
        return {"seconds": time.perf_counter() - start}

    seconds = []
    for outcome in outcomes([work] * int(rounds), float(patience)):
        if "error" in outcome:
            return outcome | {"seconds": seconds_of(outcome, float(patience))}
        seconds.append(outcome["seconds"])
    return {"seconds": min(seconds)}


@lru_cache(maxsize=2)
def with_rewards(path: str, constants: str, goal: str, number: type) -> Any:
    """With all rewards. Its label `measured` is `goal`: a label, a condition, or if empty its one label."""
    conditions = []
    if path.endswith(".drn"):
        model = stormpy.build_model_from_drn[number](path)
    else:
        source, _ = parse(path, constants, set())
        if not re.fullmatch(r"\w*", goal):
            conditions.append(stormpy.parse_property(goal, source).get_raw_formula())
        # With a second formula, Storm explores beyond the goal.
        options = stormpy.BuilderOptions(conditions * 2)
        options.set_build_all_labels()
        options.set_build_all_reward_models()
        model = stormpy.build_model[number](source, options=options)
    if model.model_type.name == "MA":
        model.close()
    if conditions:
        states = stormpy.model_checking(model, conditions[0]).get_truth_values_vector()
    else:
        (label,) = [goal] if goal else set(model.labeling.get_labels()) - {"init", "deadlock"}
        states = model.labeling.get_states(label)
    model.labeling.add_label("measured")
    model.labeling.set_states("measured", states)
    model.add_reward_model("nothing", stormpy.models.SparseRewardModel[number]([number(0)] * model.nr_states))
    return model


def is_zeno(model: Any) -> bool:
    """Whether some scheduler of a Markov automaton can keep time from passing."""
    if model.model_type.name != "MA":
        return False
    choices = {
        state.id: [{branch.column for branch in action.transitions} for action in state.actions]
        for state in model.states
        if not model.markovian_states.get(state.id)
    }
    while leaving := [state for state, own in choices.items() if not any(it <= choices.keys() for it in own)]:
        for state in leaving:
            del choices[state]
    return bool(choices)


def reward_formula(model: Any, reward: str, sense: str, over: str) -> Any:
    if over == "LRA" and is_zeno(model):
        # Storm notices only some of these, and gives a wrong value for others.
        raise ValueError("Storm has no long-run average in a Zeno model")
    # Storm drops a reward that is 0 everywhere, and refuses `I=t` for one that no state earns.
    own = model.reward_models.get(reward)
    earns = own and (own.has_state_rewards or (own.has_state_action_rewards and not over.startswith("I=")))
    return stormpy.parse_property(f'R{{"{reward if earns else "nothing"}"}}{sense}=? [{over}]')


def rewards(jobs: str, patience: str) -> list[list[Outcome]]:
    """A job's first outcome says whether Storm reads the file."""

    def model_of(job: Any, is_exact: bool) -> Any:
        return with_rewards(job["path"], job["constants"], job["goal"], stormpy.Rational if is_exact else float)

    def reading(job: Any) -> Outcome:
        return {"states": model_of(job, False).nr_states}

    def answer(job: Any, question: Any) -> Outcome:
        engine = question["engine"]
        model = model_of(job, engine == "exact")
        settings = {} if engine == "default" else {"environment": getattr(stormpy.environments, engine)()}
        formula = reward_formula(model, question["reward"], question["sense"], question["over"])
        result = stormpy.model_checking(model, formula, only_initial_states=True, **settings)
        return {"values": [str(result.get_value(state)) for state in model.initial_states]}

    tasks = [
        [partial(reading, job), *(partial(answer, job, question) for question in job["questions"])]
        for job in json.loads(Path(jobs).read_text())
    ]
    found = outcomes([task for own in tasks for task in own], float(patience))
    return [[next(found) for _ in own] for own in tasks]


COMMANDS = (quotient, times, answers, measure, solve, build, values, check, rewards)
print(json.dumps({command.__name__: command for command in COMMANDS}[sys.argv[1]](*sys.argv[2:])))
