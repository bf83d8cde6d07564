from hypothesis import strategies as st

after_knee = st.sampled_from(["second-slope", "same-slope", "no-damage"])


def run(method, **inputs):
    return method(method.inputs.parse(inputs))
