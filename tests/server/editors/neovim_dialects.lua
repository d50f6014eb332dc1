-- Run after the documented set-up. Opens each spec, and prints the rule that is marked as dead in it.
local user = require('user')

local seen = {}
for _, name in ipairs(arg) do
  vim.cmd.edit(vim.fn.fnameescape(name))
  user.await('diagnostic in ' .. name, function() return #user.diagnostics('unreachable-rule') > 0 end)
  seen[name] = user.marked(user.diagnostics('unreachable-rule')[1])
end
io.stdout:write(vim.json.encode(seen))
