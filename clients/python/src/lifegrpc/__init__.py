"""Life expectancy with guaranteed bounds. A data frame or a path goes in, and a data frame comes out.

The functions here use a private server on this machine, which starts with the first call and stops at exit.
`Client` has the same functions for a server that runs elsewhere.
"""

from ._client import Client
from ._examples import districts
from ._notices import LifeGrpcError, LifeGrpcWarning, Notice, RejectedWarning
from ._spread import spread

__version__ = "1.2.0"
__all__ = [
    "Client", "LifeGrpcError", "LifeGrpcWarning", "Notice", "RejectedWarning", "bounds", "census", "compare", "curves",
    "datasets", "districts", "estimate", "fit", "forecast", "inequality", "inspect", "law", "model", "profile", "quote",
    "rates", "report", "spread", "stages", "survival", "table",
]

_private = Client()

bounds = _private.bounds
census = _private.census
compare = _private.compare
curves = _private.curves
datasets = _private.datasets
estimate = _private.estimate
fit = _private.fit
forecast = _private.forecast
inequality = _private.inequality
inspect = _private.inspect
law = _private.law
model = _private.model
profile = _private.profile
quote = _private.quote
rates = _private.rates
report = _private.report
stages = _private.stages
survival = _private.survival
table = _private.table
