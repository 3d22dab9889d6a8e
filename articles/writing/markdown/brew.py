"""How long to steep a tea. A post shows a part of this file."""

SECONDS = {"sencha": 60, "oolong": 45, "black": 180}


def steeping_time(tea: str, infusion: int = 1) -> int:
    """Each infusion after the first takes a quarter longer."""
    return round(SECONDS[tea] * 1.25 ** (infusion - 1))


if __name__ == "__main__":
    print(steeping_time("oolong", 3))
