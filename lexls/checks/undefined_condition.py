r"""A rule lists a condition that is not declared.

Severity: error

JFlex refuses the spec. flex prints a line, drops the name and exits with 0, so the rule silently becomes
active in `INITIAL` instead.

## Bad

```flex
%x STRING
%%
\"         BEGIN(STRING);
<STRNG>\"  BEGIN(INITIAL);
```

## Good

```flex
%x STRING
%%
\"          BEGIN(STRING);
<STRING>\"  BEGIN(INITIAL);
```
"""
