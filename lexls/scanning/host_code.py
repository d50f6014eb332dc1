"""The search of a spec's code, and its linkage, that all checks of one version share."""

from ..analysis.analysis import Analysis
from ..dialects.front_end import front_end_of
from ..spec.code_search import CodeSearch
from ..spec.linkage import Linkage
from .behaviour import behaviour_of


def search_of(analysis: Analysis) -> CodeSearch:
    return linkage_of(analysis).search


def linkage_of(analysis: Analysis) -> Linkage:
    return analysis.shared(_linkage)


def _linkage(analysis: Analysis) -> Linkage:
    return front_end_of(analysis.spec).linkage(CodeSearch(analysis.spec, behaviour_of(analysis).program))
