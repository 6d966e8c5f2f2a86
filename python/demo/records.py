"""The rows that the lab's members would have entered by hand, and the rigs' raw files."""

import tempfile
import uuid
from datetime import date, datetime, time, timedelta
from pathlib import Path

import datajoint as dj
import numpy as np

from . import behavior, colony, ephys, lab, opto, signals, simulate
from .support import Key, random_for

START = date(2025, 1, 6)
LINES = ("PV", "SST", "VIP", "WT")
PROJECTS = {"PV": "gain_control", "SST": "surround", "VIP": "arousal", "WT": None}
EXPERIMENTERS = ("member_b", "member_c", "member_d")
NOTES = ("Slow to start", "Lick spout moved after 50 trials", "Test of a new screen", "")


def _day(offset: int) -> date:
    return START + timedelta(days=offset)


def _add(table: type[dj.Table], *rows: Key | tuple[object, ...]) -> None:
    """A tuple has a value for each attribute, in the order of the definition."""
    names = table().heading.names
    named = [row if isinstance(row, dict) else dict(zip(names, row, strict=True)) for row in rows]
    # Skipping duplicates lets an interrupted seeding carry on.
    table().insert(named, skip_duplicates=True)


def enter_lab() -> None:
    roles = ("PI", "postdoc", "student", "student", "technician", "postdoc")
    for i, role in enumerate(roles):
        _add(lab.Member, (f"member_{'abcdef'[i]}", role, _day(-2000 + 310 * i), i < 5))
    for i, rig in enumerate(("box_1", "box_2", "ephys_1")):
        hardware = {"screen": {"refresh_hz": 120 if i else 60}, "camera": {"fps": 20}}
        lasers = [470, 590] if rig == "ephys_1" else []
        _add(lab.Rig, (rig, f"B{12 + i // 2}", {**hardware, "lasers_nm": lasers}))
    with tempfile.TemporaryDirectory() as folder:
        title = "Cortical inhibition during visual decisions (synthetic)"
        document = Path(folder) / "synthetic_protocol.txt"
        document.write_text(f"{title}\n\nMade up for the demo. No animal was involved.\n")
        _add(
            lab.Protocol,
            ("DEMO-001", title, "member_a", _day(1090), document),
            ("DEMO-002", "Breeding of Cre lines (synthetic)", "member_a", _day(720), None),
        )
    aims = {
        "gain_control": "Do PV cells set the contrast gain of visual cortex?",
        "surround": "Do SST cells suppress responses to large gratings?",
        "arousal": "Do VIP cells carry the effect of arousal on choices?",
    }
    for (project, aim), member in zip(aims.items(), EXPERIMENTERS, strict=True):
        _add(lab.Project, (project, aim, "DEMO-001"))
        _add(lab.Project.Member, (project, member, 1), (project, "member_e", 0.3))


def enter_colony() -> list[Key]:
    """A founding pair and two litters for each line. Returns the pups."""
    pups: list[Key] = []
    for pair, line in enumerate(LINES, 1):
        cage = f"C{pair}00"
        _add(colony.Cage, (cage, "A", "breeding"))
        dam, sire = f"B{2 * pair - 1:03}", f"B{2 * pair:03}"
        for name, sex in ((dam, "F"), (sire, "M")):
            _add(colony.Subject, (name, sex, line, _day(-90), cage, None, None, "Founder"))
        _add(colony.BreedingPair, (pair, dam, sire, START, _day(100) if line == "WT" else None))
        for litter in (1, 2):
            born = _day(35 * litter + 3 * pair - 14)
            _add(colony.Litter, (pair, litter, born, 5 + (pair + litter) % 4))
            for pup, sex in enumerate("FMFM" if litter == 1 else "FFMM", 1):
                cage = f"C{pair}{litter}{'FM'.index(sex) + 1}"
                subject = {
                    "subject_id": f"M{len(pups) + 1:03}",
                    "sex": sex,
                    "line": line,
                    "date_of_birth": born,
                    "cage": cage,
                    "project": PROJECTS[line],
                    "ear_tag": 4101 + len(pups),
                }
                _add(colony.Cage, (cage, "B", "experiment" if PROJECTS[line] else "holding"))
                _add(colony.Subject, subject)
                _add(colony.Litter.Pup, (pair, litter, pup, subject["subject_id"]))
                pups.append(subject)
    for subject in pups:
        _weigh(subject)
    return pups


def _weigh(subject: Key) -> None:
    random = random_for("weight", subject["subject_id"])
    adult = random.normal(22 if subject["sex"] == "F" else 28, 1.3)
    rows = [
        (
            subject["subject_id"],
            subject["date_of_birth"] + timedelta(weeks=week),
            round(float(adult * (1 - np.exp(-week / 4.5)) + random.normal(0, 0.3)), 1),
            "member_e" if week % 5 else None,
        )
        for week in range(3, 17 if subject["project"] else 6)
    ]
    _add(colony.Weighing, *rows)


def enter_experiments(pups: list[Key], raw: Path) -> None:
    """Five sessions for each mouse in a project; the last two with a recording."""
    for number in (1, 2, 3):
        probe = f"TT-{number:03}"
        _add(ephys.Probe, (probe, "nichrome" if number < 3 else "platinum-iridium"))
        for site in range(simulate.CHANNELS):
            impedance = 0.2 + 0.03 * (site + number)
            _add(ephys.Probe.Electrode, (probe, site, 20 * (site % 2), 20 * (site // 2), impedance))

    for index, subject in enumerate(pup for pup in pups if pup["project"]):
        name = subject["subject_id"]
        random = random_for("sessions", name)
        member = EXPERIMENTERS[LINES.index(subject["line"])]
        born = datetime.combine(subject["date_of_birth"], time(9))
        region = "VISp" if index % 4 else "MOs"
        injected = index % 3 != 2
        if injected:
            virus = "AAV9-FLEX-ChrimsonR" if subject["line"] == "VIP" else "AAV5-DIO-ChR2"
            target = (-3.5, 2.5, 0.45) if region == "VISp" else (2.1, 0.9, 0.6)
            when = born + timedelta(days=56)
            _add(opto.Injection, (name, region, virus, member, when, *target, 200))
        for session in range(1, 6):
            start = born + timedelta(days=80 + 3 * session, minutes=int(random.integers(480)))
            task = "training" if session < 3 else "full"
            rig = "ephys_1" if session > 3 else f"box_{1 + index % 2}"
            note = str(random.choice(NOTES)) if random.random() < 0.2 else None
            _add(behavior.Session, (name, session, start, task, rig, member, note))
            if session > 3:
                key = {"subject_id": name, "session_id": session, "recording_id": 1}
                _record(key, 2 * index + session - 4, region, injected, raw)


# What went wrong at the rig, by subject and session.
TRUNCATED = {("M002", 4): 0.41, ("M011", 4): 0.73, ("M018", 4): 0.08}
DEAD_CHANNEL = {("M007", 4): 2}


def _record(key: Key, number: int, region: str, stimulated: bool, raw: Path) -> None:
    name, session = key["subject_id"], key["session_id"]
    random = random_for("recording", name, session)
    quality = ("good", "good", "good", "fair", "good", "good", "poor")[number % 7]
    train = {
        "first_s": 0.5,
        "interval_s": 0.2 if number % 2 else 0.25,
        "count": 20,
        "pulse": {"shape": "square", "width_ms": 5},
    }
    pulses = simulate.pulse_times(train) if stimulated else None
    voltage = simulate.voltage(random, {"good": 9, "fair": 15, "poor": 26}[quality], pulses)
    if (name, session) in DEAD_CHANNEL:
        voltage[DEAD_CHANNEL[name, session]] = 0
    data = signals.encode_raw(voltage)
    path = f"{name}/session_{session}/synthetic_tetrode.dat"
    (raw / path).parent.mkdir(parents=True, exist_ok=True)
    (raw / path).write_bytes(data[: int(len(data) * TRUNCATED.get((name, session), 1))])
    _add(
        ephys.Recording,
        {
            **key,
            "probe": f"TT-{1 + number % 3:03}",
            "region": region,
            "depth": 10 * int(random.integers(25, 80)),
            "quality": quality,
            "raw_file": path,
        },
    )
    if stimulated:
        _add(opto.Stimulation, {**key, "power": 2.5 * (1 + number % 3), "pulse_train": train})
    if quality == "poor":
        step = np.diff(voltage[0])
        crossings = np.flatnonzero(step < -3 * step.std()) / simulate.SAMPLING_RATE
        _add(ephys.OnlineSpikes, {**key, "crossing_times": crossings})
    elif number % 8 != 5:
        _add(ephys.SortingTask, {**key, "paramset_id": 1})
        if number % 12 == 0:
            _add(ephys.SortingTask, {**key, "paramset_id": 2, "reason": "Compare with the default"})


def enter_spike_sources() -> None:
    """Chooses some finished sortings, and all online spikes, for further analysis."""
    for origin, part, keys in (
        ("sorted", ephys.SpikeSource.Sorted, (ephys.Sorting() & "subject_id < 'M007'").keys()),
        ("online", ephys.SpikeSource.Online, ephys.OnlineSpikes.keys()),
    ):
        for key in keys:
            source = str(uuid.uuid5(uuid.NAMESPACE_OID, repr(sorted(key.items()))))
            _add(ephys.SpikeSource, {"source_id": source, "origin": origin})
            _add(part, {"source_id": source, **key})
