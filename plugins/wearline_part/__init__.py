"""Machine elements: bearings, gears, shafts, joints and belts."""
