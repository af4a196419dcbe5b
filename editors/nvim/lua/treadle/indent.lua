-- Indents as the formatter does.
local M = {}

--- It runs the program, since waiting for the server would run other plugins' callbacks while the text is locked.
---@return integer column -1 keeps the line's own
function M.column()
  local command = vim.lsp.config.treadle.cmd
  if type(command) ~= "table" or vim.fn.executable(command[1]) == 0 then
    return -1
  end
  local text = table.concat(vim.fn.getline(1, vim.v.lnum), "\n") .. "\n"
  local level = tostring(vim.fn.shiftwidth())
  return tonumber(vim.fn.system({ command[1], "indent", "--language", vim.bo.filetype, "--level", level, "-" }, text)) or -1
end

function M.setup()
  vim.bo.indentexpr = "v:lua.require'treadle.indent'.column()"
  vim.bo.indentkeys = "!^F,o,O,*<Return>,0},0),0<>>,0<Bar>,0;,0=else,0=in,0=end,0=and,0=case,0=val,0=fun"
  vim.b.undo_indent = "setlocal indentexpr< indentkeys<"
end

return M
