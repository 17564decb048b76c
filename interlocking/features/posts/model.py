from interlocking.station.parts import Name, Part, SectionName

MAIN = "main"
"""The zone of all the sections that no other zone lists."""


class Zone(Part):
    """A part of the station that can have an operator of its own, whose post has the zone's name."""

    sections: tuple[SectionName, ...] = ()


class Control(Part):
    """Who else may command the station: the names of the dispatcher's post and of the parent station's."""

    dispatcher: Name | None = None
    parent: Name | None = None
    zones: dict[Name, Zone] = {}

    def zone_of(self, section: str) -> str:
        return next((name for name, zone in self.zones.items() if section in zone.sections), MAIN)

    def holders(self, zone: str) -> dict[str, str]:
        """The posts, besides the station operator's desk, that the zone can be handed to, by their roles."""
        own = None if zone == MAIN else zone
        posts = {"operator": own, "dispatcher": self.dispatcher, "parent": self.parent}
        return {role: post for role, post in posts.items() if post is not None}

    @property
    def posts(self) -> list[str]:
        return [*filter(None, (self.dispatcher, self.parent)), *self.zones]
