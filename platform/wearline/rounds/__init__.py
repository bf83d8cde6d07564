"""The technician's phone: the inspection form, rounds, labels and working offline."""
