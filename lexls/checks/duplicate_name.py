r"""A definition or a condition is declared twice.

Severity: error

flex refuses a second definition. Where the generator goes on, this is a warning: JFlex silently lets a
second macro replace the first, even in patterns above it.

## Bad

```flex
DIGIT  [0-9]
DIGIT  [0-9a-f]
%%
{DIGIT}+  return NUMBER;
```

## Good

```flex
DIGIT  [0-9]
HEX    [0-9a-f]
%%
{DIGIT}+  return NUMBER;
0x{HEX}+  return NUMBER;
```
"""
