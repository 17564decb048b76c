"""Editing a station as a drawing. An edit takes a draft and gives a new one; nothing here does I/O.

`draft` holds the file as plain data, `sketch` sees it as rails and spots, `settling` recognises points and
writes the sketch back, `sections` forms sections, `naming` proposes names, and `references` keeps them true.
"""
