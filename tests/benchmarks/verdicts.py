from collections import Counter

from sample_logs.untidy import ANGLES, SEQUENCES
from tests.support.sites import tally


def untidy(folder):
    """sound tendons held and faulty ones passed on a simulated untidy site, with real and with nominal pressures"""
    print(f"| ends | pressures | {' | '.join(f'{length} m' for length in ANGLES)} |\n|{' --- |' * (len(ANGLES) + 2)}")
    total, fewest = Counter(), float("inf")
    for ends in SEQUENCES:
        for nominal in (False, True):
            row = [tally(folder, range(2000, 2025), length, ends, nominal) for length in ANGLES]
            cells = (f"{100 * each['held'] / each['sound']:.1f} % / {each['passed']}" for each in row)
            print(f"| `{ends}` | {'nominal' if nominal else 'real'} | {' | '.join(cells)} |", flush=True)
            total, fewest = sum(row, total), min(fewest, *(each["sound"] for each in row))
    print(f"held {total['held']} of {total['sound']}, at least {fewest} to a cell")
    print(f"passed {total['passed']} of {total['faulty']}")
