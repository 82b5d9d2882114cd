"""A vector is a complex number in the program, and a pair of numbers in JSON."""


def xy(vector: complex) -> list[float]:
    # Adding zero turns −0 into 0.
    return [vector.real + 0.0, vector.imag + 0.0]
