r"""The spec passes a limit of the generator, which then gives up.

Severity: warning

flex takes 8,191 rules and some 31,000 NFA states. It writes counted repeats and definitions out in full, and
spends a further state on a rule for each of its start conditions. The flag `-Ca` lifts the limit on states,
and `%option align` does not. lexls counts only the states that flex surely makes, so a spec just over the
limit may go unreported.

## Bad

```flex
%%
a[0-9]{9000}  return A;
b[0-9]{9000}  return B;
c[0-9]{9000}  return C;
d[0-9]{9000}  return D;
```

## Good

```flex
%%
[a-d][0-9]+  return yyleng == 9001 ? NUMBER : ERROR;
```
"""

from collections.abc import Iterable

from ..analysis.analysis import Analysis
from ..dialects.front_end import front_end_of
from ..spec.diagnostic import Diagnostic


def run(analysis: Analysis) -> Iterable[Diagnostic]:
    return front_end_of(analysis.spec).generator_limit(analysis.spec)
