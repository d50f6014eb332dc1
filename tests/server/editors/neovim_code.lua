-- Run after the documented set-up. Works in a spec's actions, "with" or "without" clangd.
local user = require('user')

local seen = {}
vim.cmd.edit(arg[1])
user.await('diagnostic', function() return #user.diagnostics('unreachable-rule') > 0 end)

if arg[2] == 'with' then
  user.await("clang's error", function() return #user.diagnostics('undeclared_var_use_suggest') > 0 end)
  user.go_to('yytxt')
  user.apply_fix('yytext')
  user.await('quick fix', function() return user.text(0):find('yytext') ~= nil end)
end
user.go_to('puts')
seen.action = vim.fn.getline('.')

user.go_to('line_c\\zsount++')
seen.completion = user.completions('line_c')

local line = vim.fn.line('.')
vim.lsp.buf.definition()
user.await('definition', function() return vim.fn.line('.') ~= line end)
seen.definition = vim.fn.getline('.')
io.stdout:write(vim.json.encode(seen))
