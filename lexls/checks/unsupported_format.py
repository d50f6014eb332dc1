r"""The file is in some other tool's format.

Severity: error

ML-Lex, GPLEX, jison, Lisp and LLVM share suffixes with flex and JFlex, so lexls goes by the content. It
names the format and says nothing else of the file. When a folder is checked, such files are passed over.
If the guess is wrong, give `--dialect`, or `dialect` in `lexls.toml`.

## Bad

```flex
type lexresult = int
fun eof () = 0
%%
%%
[0-9]+ => (1);
```

## Good

```flex
%%
[0-9]+  return 1;
```
"""
