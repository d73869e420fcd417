"""Describes a user's Python file, and converts, calls, times and counts for one of its functions.

It makes no choices: mulscope says which function to call and what to pass. `serving` has the
requests and their replies.
"""
