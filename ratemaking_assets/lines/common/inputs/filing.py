"""Optional inputs that only the filing prints."""

from ratemaking_assets.graph import Input
from ratemaking_assets.schemas.common.filing import CodeNames, PriorRevisions

PRIOR_REVISIONS = Input("prior_revisions", PriorRevisions, optional=True)
CODE_NAMES = Input("code_names", CodeNames, optional=True)
