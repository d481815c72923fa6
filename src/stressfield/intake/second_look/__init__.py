"""A second reading of a file's cells, which does not depend on how its tables and fields were found.

It looks for a concrete strength, a draw-in, a lift-off or a date that could hold a tendon and that the first reading
did not check. It gives no value to the job, and can only hold tendons.
"""
