"""People, equipment and paperwork."""

import datajoint as dj

from . import compat  # noqa: F401 (needed before any table is read)

schema = dj.Schema("lab")


@schema
class Member(dj.Manual):
    definition = """
    # A member of the lab (synthetic, like all data in this demo)
    member : varchar(24)  # short handle, such as member_a
    ---
    role : enum('PI', 'postdoc', 'student', 'technician')  # position in the lab
    joined : date  # first day in the lab
    active = 1 : bool  # still works here
    """


@schema
class Rig(dj.Manual):
    definition = """
    # A set-up on which sessions are run
    rig : varchar(16)  # name on the rig's label
    ---
    room : varchar(16)  # room number
    hardware = null : json  # installed devices and their settings
    """


@schema
class Protocol(dj.Manual):
    definition = """
    # An approved animal-use protocol
    protocol : varchar(16)  # approval number
    ---
    protocol_title : varchar(120)  # title as approved
    -> Member.proj(holder='member')
    expires : date  # last day on which it is valid
    document = null : <attach>  # the approved text
    """


@schema
class Project(dj.Manual):
    definition = """
    # A line of research
    project : varchar(24)  # short name
    ---
    aim : varchar(255)  # the question it asks
    -> Protocol
    """

    class Member(dj.Part):
        definition = """
        # Who works on the project
        -> master
        -> Member
        ---
        effort = 1.00 : decimal(3,2)  # share of their working time, from 0 to 1
        """


@schema
class BrainRegion(dj.Lookup):
    definition = """
    # A target of recordings and injections
    region : varchar(8)  # atlas acronym
    ---
    region_name : varchar(64)  # full name
    """
    contents = (
        ("VISp", "Primary visual area"),
        ("SSp", "Primary somatosensory area"),
        ("MOs", "Secondary motor area"),
        ("CA1", "Hippocampal field CA1"),
        ("CP", "Caudoputamen"),
    )
