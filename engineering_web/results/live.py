class NotLive(Exception): ...


def sources(revision):
    return {}
