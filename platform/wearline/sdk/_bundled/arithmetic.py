"""The small functions of `maths.arithmetic`, to be imported by name."""

from wearline.maths.arithmetic import exceeds, exp, greatest, log_moments, log_sd, meets, power, ratio, reaches, root

__all__ = ["exceeds", "exp", "greatest", "log_moments", "log_sd", "meets", "power", "ratio", "reaches", "root"]
