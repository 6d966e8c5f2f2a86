"""Sessions of a visual decision task."""

import datajoint as dj
import numpy as np

from . import colony, lab, simulate  # noqa: F401 (named in definitions)
from .support import Key, random_for, take_time

schema = dj.Schema("behavior")


@schema
class Task(dj.Lookup):
    definition = """
    # A stage of the task: turn the wheel towards the grating
    task : varchar(16)  # short name
    ---
    task_description : varchar(120)  # what the mouse is shown
    task_params : <blob>  # settings sent to the rig
    """
    contents = tuple(
        (
            task,
            description,
            {
                "stimulus": {"contrasts": contrasts, "size_deg": 20, "cycles_per_deg": 0.1},
                "timing": {"response_window_s": window, "interval_s": {"min": 1.0, "max": 3.0}},
                "reward": {"volume_ul": reward, "liquid": "water"},
            },
        )
        for task, description, contrasts, window, reward in (
            ("training", "High contrasts only", [0.25, 0.5, 1.0], 4.0, 3.0),
            ("full", "All contrasts, down to threshold", [0.03, 0.06, 0.12, 0.25, 1.0], 2.0, 1.5),
        )
    )


@schema
class Session(dj.Manual):
    definition = """
    # One mouse on one rig, once (synthetic, like all data in this demo)
    -> colony.Subject
    session_id : int16  # running number within the subject
    ---
    session_datetime = CURRENT_TIMESTAMP : datetime  # start, in the lab's local time
    -> Task
    -> [nullable] lab.Rig
    -> [nullable] lab.Member.proj(experimenter='member')
    note = null : varchar(255)  # anything unusual
    """


@schema
class TrialSet(dj.Imported):
    definition = """
    # The trials of a session, from a simulated rig
    -> Session
    ---
    n_trials : int16  # trials started
    duration : float32  # (s) start of the last trial
    """

    class Trial(dj.Part):
        definition = """
        # One grating and the response to it
        -> master
        trial_id : int16  # running number within the session
        ---
        start_time : float64  # (s) from the start of the session
        contrast : decimal(3,2)  # negative on the left, positive on the right
        choice = null : enum('left', 'right')  # empty if the mouse did not respond
        outcome : enum('correct', 'error', 'miss')  # a miss is no response in time
        reaction_time = null : float32  # (s) from the grating to the turn
        """

    def make(self, key: Key) -> None:
        take_time()
        params = (Task() & (Session() & key)).fetch1("task_params")
        random = random_for("trials", key["subject_id"], key["session_id"])
        trials = simulate.trials(random, params, experience=key["session_id"])
        self.insert1({**key, "n_trials": len(trials), "duration": trials[-1]["start_time"]})
        self.Trial.insert({**key, **trial} for trial in trials)


@schema
class Performance(dj.Computed):
    definition = """
    # How well the mouse did in a session
    -> TrialSet
    ---
    fraction_correct : float32  # of the trials with a response
    median_reaction_time : float32  # (s) of the trials with a response
    by_contrast : <blob>  # record array: contrast, trials, fraction of rightward choices
    psychometric_curve : <blob>  # Plotly figure
    """

    def make(self, key: Key) -> None:
        take_time()
        contrast, choice, outcome, reaction_time = (TrialSet.Trial() & key & "choice is not null").to_arrays(
            "contrast", "choice", "outcome", "reaction_time"
        )
        levels, level, counts = np.unique(contrast.astype(float), return_inverse=True, return_counts=True)
        rightward = np.bincount(level, weights=choice == "right") / counts
        figure = {
            "data": [
                {
                    "type": "scatter",
                    "mode": "lines+markers",
                    "name": "Rightward choices",
                    "x": levels.tolist(),
                    "y": rightward.round(3).tolist(),
                }
            ],
            "layout": {
                "title": {"text": f"{key['subject_id']}, session {key['session_id']} (synthetic)"},
                "xaxis": {"title": {"text": "Signed contrast"}},
                "yaxis": {"title": {"text": "Fraction rightward"}, "range": [0, 1]},
            },
        }
        self.insert1(
            {
                **key,
                "fraction_correct": round(float(np.mean(outcome == "correct")), 3),
                "median_reaction_time": round(float(np.median(reaction_time.astype(float))), 3),
                "by_contrast": np.rec.fromarrays(
                    [levels, counts, rightward], formats="f8,i8,f8", names="contrast,trials,rightward"
                ),
                "psychometric_curve": figure,
            }
        )


@schema
class Pupil(dj.Imported):
    definition = """
    # Pupil size in the first two minutes of a session, from a simulated camera
    -> Session
    ---
    frame_times : <blob>  # (s) from the start of the session
    diameter : <blob>  # (mm) NaN during blinks
    mean_diameter : float32  # (mm) blinks left out
    eye_image : <blob>  # first frame, 8-bit grey
    """

    def make(self, key: Key) -> None:
        take_time()
        random = random_for("pupil", key["subject_id"], key["session_id"])
        times, diameter = simulate.pupil(random)
        mean = round(float(np.nanmean(diameter)), 3)
        self.insert1(
            {
                **key,
                "frame_times": times,
                "diameter": diameter,
                "mean_diameter": mean,
                "eye_image": simulate.eye(random, mean),
            }
        )
