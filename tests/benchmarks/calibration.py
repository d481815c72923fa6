import stressfield
from sample_logs.simulator import Campaign, Laboratory
from tests.benchmarks.timing import median_seconds
from tests.support.campaigns import campaign_job, laboratory_study, study

CAMPAIGNS = 600
STUDIES = {
    "gauges good to 0.5 % of the peak": Campaign(),
    "gauges good to 1 % of the reading": Campaign(noise=0.01, grows=True),
    "mu and K scatter apart": Campaign(apart=True),
}
LABORATORY_TESTS = 300
LABORATORIES = {
    "8 % scatter": Laboratory(),
    "8 %, and 40 % more friction at the first step": Laboratory(at_low_force=0.4),
    "15 % scatter": Laboratory(scatter=0.15),
}


def speed(folder):
    """reading and fitting 9 tendons of 18 readings each, after imports"""
    for what, campaign in (("p1 and p2", Campaign()), ("with elongations", Campaign(elongations=True))):
        job = campaign_job(folder, campaign)
        print(f"{what:17} {median_seconds(lambda job=job: stressfield.calibrate(stressfield.load_job(job))):.3f} s")


def intervals(folder):
    """how often the 95 % intervals hold the truth, and their median half-width"""
    for number, (what, campaign) in enumerate(STUDIES.items()):
        results = study(folder, campaign, range(number * CAMPAIGNS, (number + 1) * CAMPAIGNS))
        cells = (f"{name} {100 * held:.1f} % (+/-{100 * width:.2g} %)" for name, (held, width) in results.items())
        print(f"{what:34} {'  '.join(cells)}", flush=True)


def few_tendons(folder):
    """load cells on one to four tendons: how often the interval on mu holds the truth, and its median half-width"""
    for number, (what, laboratory) in enumerate(LABORATORIES.items()):
        for count in (1, 2, 3, 4):
            first = 1000 * (4 * number + count)
            held, width, by_repeats = laboratory_study(
                folder, laboratory, count, range(first, first + LABORATORY_TESTS)
            )
            print(
                f"{what:46} {count}: {100 * held:.1f} % (+/-{100 * width:.0f} %), repeats {100 * by_repeats:.0f} %",
                flush=True,
            )
