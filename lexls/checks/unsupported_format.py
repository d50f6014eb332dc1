r"""The file is in some other tool's format.

Severity: error

ml-ulex, GPLEX, jison, Lisp, LLVM and C files share suffixes with specs, so lexls goes by the content. It
names the format and says nothing else of the file. When a folder is checked, such files are passed over.
If the guess is wrong, give `--dialect`, or `dialect` in `lexls.toml`.

## Bad

```flex
;;; Lisp, in a file named list.l
(defun second-of (items)
  (car (cdr items)))
```

## Good

```flex
%%
[0-9]+  return 1;
```
"""
