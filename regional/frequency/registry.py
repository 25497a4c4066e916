"""The list of distributions.

To add one, subclass `Family` in a new module of this package, and give it a line here.
"""

# The module and class of each family.
REGISTERED = (
    ("classical", "Glo"),
    ("classical", "Gev"),
    ("classical", "Gno"),
    ("classical", "Pe3"),
    ("classical", "Gpa"),
    ("classical", "Gumbel"),
    ("classical", "Exponential"),
    ("classical", "Gamma"),
    ("flexible", "Kappa"),
    ("flexible", "Wakeby"),
)
