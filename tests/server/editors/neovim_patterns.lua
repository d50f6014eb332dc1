-- Run after the documented set-up. Works on a spec's patterns, and prints what Neovim then holds.
local user = require('user')

local function dead_rules()
  return user.diagnostics('unreachable-rule')
end

local seen = {}
vim.cmd.edit(arg[1])
user.await('diagnostic', function() return #dead_rules() > 0 end)
seen.diagnostic = { dead_rules()[1].code, user.marked(dead_rules()[1]) }

user.go_to('^else')
vim.lsp.buf.hover()
user.await('hover', function() return vim.b.lsp_floating_preview ~= nil end)
seen.hover = user.text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))

user.go_to('"{\\zsDIGIT')
seen.completion = user.completions('')

user.go_to('^else')
user.apply_fix('Move')
user.await('quick fix', function() return #dead_rules() == 0 end)

user.go_to('"{\\zsDIGIT')
vim.lsp.buf.rename('FIGURE')
user.await('rename', function() return user.text(0):find('FIGURE') ~= nil end)
seen.text = user.text(0)

user.await('code lenses', function() return #vim.lsp.codelens.get(0) > 0 end)
vim.fn.append(vim.fn.search('^if'), '[01]*1[01]{8} { }')
user.await('inlay hints', function() return #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0 end)
io.stdout:write(vim.json.encode(seen))
