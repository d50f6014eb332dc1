r"""A pattern uses a definition that does not exist.

Severity: error

The generator refuses the spec. Names are case-sensitive, and the nearest known one is offered as a fix.

## Bad

```flex
LETTER  [a-z]
%%
{Letter}+  return WORD;
```

## Good

```flex
LETTER  [a-z]
%%
{LETTER}+  return WORD;
```
"""
