r"""A definition is written in terms of itself.

Severity: error

A finite automaton cannot count nesting, so the generator refuses it. If no rule uses the definition, the
generator never notices, and this is a warning.

## Bad

```flex
PATH  [a-z]+(\.{PATH})?
%%
{PATH}  return PATH;
```

## Good

```flex
PATH  [a-z]+(\.[a-z]+)*
%%
{PATH}  return PATH;
```
"""
