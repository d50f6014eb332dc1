r"""The spec passes one of lexls's limits on size, nesting or expansion.

Severity: error

The limits keep the time and memory of a check bounded, and lie far above real specs. The message names
the one that was passed. The rule concerned is left out, and the rest is checked.

## Bad

```flex
%%
(([a-z]{200}){200}){200}  return BLOCK;
```

## Good

```flex
%%
[a-z]+  return yyleng == 8000000 ? BLOCK : ERROR;
```
"""
