- id: lexls
  name: lexls
  description: Find dead rules and other defects in lexer specs.
  entry: lexls check --skip-foreign
  language: python
  files: (?i)\.(l|ll|lex|lxx|lpp|l\+\+|flex|jflex|jlex|mll)$
  require_serial: true
