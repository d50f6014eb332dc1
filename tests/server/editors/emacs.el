;;; Run after the documented set-up. Visits specs and prints each diagnostic. -*- lexical-binding: t -*-

(setq eglot-sync-connect 60)
(while command-line-args-left
  (find-file (pop command-line-args-left))
  ;; Batch mode has no command loop to connect eglot and start flymake.
  (run-hooks 'post-command-hook)
  (with-timeout (60 (error "No diagnostic in %s" (buffer-name)))
    (while (not (flymake-diagnostics))
      (accept-process-output nil 0.1)
      (flymake-start)))
  (dolist (found (flymake-diagnostics))
    (princ (format "%s: %s: %s\n"
                   (buffer-name)
                   (buffer-substring-no-properties (flymake-diagnostic-beg found) (flymake-diagnostic-end found))
                   (flymake-diagnostic-text found)))))
(eglot-shutdown-all)
