"""What JLex offers to actions: a part of what JFlex does."""

from ..jflex.api import API as JFLEX_API

API = JFLEX_API._replace(rewind=frozenset(), internal_prefix="yy_")
