r"""The generator would refuse this text.

Severity: error

The finding is where the mistake is, which is often not where the generator stops: in a definition and
not at its uses, at a brace and not at the end of the file. The rest of the spec is still checked. A broken
rule never makes another look dead, nor an input look unmatched.

## Bad

```flex
SIGN  (\+|-
%%
{SIGN}?[0-9]+  return NUMBER;
```

## Good

```flex
SIGN  (\+|-)
%%
{SIGN}?[0-9]+  return NUMBER;
```
"""
