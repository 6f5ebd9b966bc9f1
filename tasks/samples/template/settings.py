"""The settings file that comes with the template."""

SETTINGS_FILE = "plant.toml"
SETTINGS = """\
# The plant's settings. Use them with: wireplan run SNAPSHOT --config plant.toml
# A line that starts with # has no effect. Single settings stand here, before any [heading].

# No worse than the plant's own plan on lateness, waiting copper, the finish, setups, moves and rollers; and then
# the least cost. With "cost", only the weighted cost counts.
goal = "balanced"

# No customer spool spans two lots.
whole_spools = true

# An order that is too light or too heavy for every spool type is still made, with a note on the dispatch lists.
spool_fallback = true

# A spool holds the heaviest and the lightest strand, and not only their mean: 19 wires in two strands are 10 and 9.
exact_strands = true

# No order runs in more lots than this, unless its weight needs more.
max_lots = 4

# No order is started so soon that it could be finished more than this many days early.
max_early_days = 14

# How long to search.
# seconds = 30

# The plant's time zone, for clock changes and for times that carry a zone.
# timezone = "Europe/Istanbul"

# How long a lot takes to reach another location.
# transport_hours = 2

# A margin to keep before each due time.
# safety_hours = 8

# Keep what the plan in force starts within this many hours.
# freeze_hours = 8

# Working hours. With no shifts, the machines never stop. Shifts that name a location or a machine replace the
# plant's there.
# [[shifts]]
# days = ["mon", "tue", "wed", "thu", "fri"]
# start = "06:00"
# end = "22:00"

# Working time on top of the shifts, for a machine, a location or, with neither, the plant.
# [[overtime]]
# machine = "M1"
# start = {saturday}T06:00:00
# end = {saturday}T14:00:00

# Each changeover takes a setter. Put your own number here, or delete these two lines if no machine ever waits for one.
[[crews]]
size = 2

# A location, a stage (1 draws, 2 bunches) or both may have a crew of its own. Entries for one crew add up.
# [[crews]]
# location = "North"
# stage = 2
# size = 1
# days = "Mon-Fri"
# start = "06:00"
# end = "22:00"

# What one unit of a measure costs, and the most of it that a plan may have.
# [weights]
# moves = 1000
# [limits]
# late_orders = 10
"""
