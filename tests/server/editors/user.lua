-- What the Neovim scripts do as its user would.
local user = {}

function user.await(what, found)
  assert(vim.wait(60000, found, 20), 'no ' .. what)
end

function user.diagnostics(code)
  return vim.tbl_filter(function(found) return found.code == code end, vim.diagnostic.get(0))
end

function user.marked(diagnostic)
  local first, last = diagnostic.lnum, diagnostic.end_lnum
  return vim.api.nvim_buf_get_text(0, first, diagnostic.col, last, diagnostic.end_col, {})[1]
end

function user.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

function user.go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'c') > 0, pattern)
end

function user.apply_fix(title)
  vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title:find(title) ~= nil end })
end

-- The words of the menu, after Neovim's own filtering by what is typed.
function user.completions(typed)
  local client = vim.lsp.get_clients()[1]
  local here = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local result = client:request_sync('textDocument/completion', here, 60000, 0).result
  local menu = vim.lsp.completion._lsp_to_complete_items(result, typed)
  return vim.tbl_map(function(item) return item.user_data.nvim.lsp.completion_item.label end, menu)
end

return user
