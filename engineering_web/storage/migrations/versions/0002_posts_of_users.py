"""The posts at which a user commands."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("users", sa.Column("posts", sa.JSON(), nullable=False, server_default="[]"))
