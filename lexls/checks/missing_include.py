r"""A JFlex `%include` names a file that cannot be read.

Severity: error

The path is the whole rest of the line, and is relative to the folder of the file that holds it. Anything
but a regular file is refused. Names that the file might have defined raise nothing more.

## Bad

```jflex
%%
%include letters.inc
%%
{Letter}+  { return WORD; }
```

## Good

```jflex
%%
Letter = [a-z]
%%
{Letter}+  { return WORD; }
```
"""
