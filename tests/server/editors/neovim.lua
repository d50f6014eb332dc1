-- Run after the documented set-up. Uses a spec as a person would, and prints what Neovim then holds.
local function await(what, found)
  assert(vim.wait(60000, found, 20), 'no ' .. what)
end

local function warnings()
  return vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } })
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'c') > 0, pattern)
end

local seen = {}
vim.cmd.edit(arg[1])
await('diagnostic', function() return #warnings() > 0 end)
local warning = warnings()[1]
local marked = vim.api.nvim_buf_get_text(0, warning.lnum, warning.col, warning.end_lnum, warning.end_col, {})
seen.diagnostic = { warning.code, marked[1] }

go_to('^else')
vim.lsp.buf.hover()
await('hover', function() return vim.b.lsp_floating_preview ~= nil end)
seen.hover = text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))

go_to('"{\\zsDIGIT')
local client = vim.lsp.get_clients()[1]
local here = vim.lsp.util.make_position_params(0, client.offset_encoding)
local items = client:request_sync('textDocument/completion', here, 60000, 0).result.items
seen.completion = vim.tbl_map(function(item) return item.label end, items)

go_to('^else')
vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title:find('Move') ~= nil end })
await('quick fix', function() return #warnings() == 0 end)

go_to('"{\\zsDIGIT')
vim.lsp.buf.rename('FIGURE')
await('rename', function() return text(0):find('FIGURE') ~= nil end)
seen.text = text(0)

await('inlay hints', function() return #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0 end)
await('code lenses', function() return #vim.lsp.codelens.get(0) > 0 end)
io.stdout:write(vim.json.encode(seen))
