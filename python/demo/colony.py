"""Mice, their breeding and their health."""

import datajoint as dj
import numpy as np

from . import lab  # noqa: F401 (named in definitions)
from .support import Key, take_time

schema = dj.Schema("colony")

MIN_WEIGHINGS = 5


@schema
class Line(dj.Lookup):
    definition = """
    # A mouse line
    line : varchar(16)  # short name
    ---
    line_description : varchar(120)  # the cells that it gives access to
    """
    contents = (
        ("PV", "Cre in parvalbumin interneurons"),
        ("SST", "Cre in somatostatin interneurons"),
        ("VIP", "Cre in vasoactive intestinal peptide interneurons"),
        ("WT", "Wild type"),
    )


@schema
class Cage(dj.Manual):
    definition = """
    # A cage in the animal facility
    cage : varchar(8)  # number on the cage card
    ---
    rack : char(1)  # rack letter
    purpose = 'holding' : enum('holding', 'breeding', 'experiment')  # what it is used for
    """


@schema
class Subject(dj.Manual):
    definition = """
    # A mouse (synthetic, like all data in this demo)
    subject_id : varchar(16)  # name on the cage card, such as M014
    ---
    sex : enum('F', 'M', 'U')  # female, male or unknown
    -> Line
    date_of_birth : date  # day on which the litter was found
    -> [nullable] Cage
    -> [nullable] lab.Project
    ear_tag = null : int32  # number on the ear tag, if it has one
    subject_note = '' : varchar(255)  # anything that a colleague should know
    unique index (ear_tag)
    """


@schema
class BreedingPair(dj.Manual):
    definition = """
    # Two mice housed together to breed
    pair_id : int16  # running number
    ---
    -> Subject.proj(dam='subject_id')
    -> Subject.proj(sire='subject_id')
    paired_on : date  # first day together
    separated_on = null : date  # empty while they are together
    """


@schema
class Litter(dj.Manual):
    definition = """
    # Pups born to a pair on one day
    -> BreedingPair
    litter_id : int16  # running number within the pair
    ---
    born_on : date  # day on which the litter was found
    litter_size : int16  # pups born alive, kept or not
    """

    class Pup(dj.Part):
        definition = """
        # A pup that was kept at weaning
        -> master
        pup_id : int16  # running number within the litter
        ---
        -> [unique] Subject
        """


@schema
class Weighing(dj.Manual):
    definition = """
    # Body weight on one day
    -> Subject
    weighed_on : date  # day of the weighing
    ---
    weight : decimal(4,1)  # (g) body weight
    -> [nullable] lab.Member.proj(weighed_by='member')
    """


@schema
class GrowthCurve(dj.Computed):
    definition = """
    # Weight against age, for mice weighed at least five times
    -> Subject
    ---
    ages : <blob>  # (days) age at each weighing
    weights : <blob>  # (g) weight at each weighing
    weekly_gain : float32  # (g/week) slope of a straight-line fit
    """

    @property
    def key_source(self) -> dj.expression.QueryExpression:
        counts = Subject.aggr(Weighing, weighings="count(weight)")
        return Subject() & (counts & f"weighings >= {MIN_WEIGHINGS}").proj()

    def make(self, key: Key) -> None:
        take_time()
        born = (Subject() & key).fetch1("date_of_birth")
        rows = (Weighing() & key).to_dicts(order_by="weighed_on")
        ages = np.array([(row["weighed_on"] - born).days for row in rows])
        weights = np.array([float(row["weight"]) for row in rows])
        slope = np.polyfit(ages, weights, 1)[0]
        self.insert1({**key, "ages": ages, "weights": weights, "weekly_gain": round(7 * slope, 3)})
