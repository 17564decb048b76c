"""The generated program as function-block diagrams: `model` says what they hold, `reading` finds that in
the compiled program, and `drawing` makes SVG of it.
"""
