-- Marks in the program the code that the stepper or a derivation points at.
local M = {}

M.namespace = vim.api.nvim_create_namespace("treadle.source")

---@param buffer integer
---@param position { line: integer, column: integer } counted from 1, in characters
---@return [integer, integer]
local function in_bytes(buffer, position)
  local line = vim.api.nvim_buf_get_lines(buffer, position.line - 1, position.line, false)[1] or ""
  return { position.line - 1, vim.str_byteindex(line, "utf-32", position.column - 1, false) }
end

---@param buffer integer
---@param range any a range of the server's; anything else only takes the last mark away
function M.mark(buffer, range)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  vim.api.nvim_buf_clear_namespace(buffer, M.namespace, 0, -1)
  if type(range) ~= "table" or range["end"].line > vim.api.nvim_buf_line_count(buffer) then
    return
  end
  vim.hl.range(buffer, M.namespace, "TreadleSource", in_bytes(buffer, range.start), in_bytes(buffer, range["end"]))
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    if range.start.line < vim.fn.line("w0", window) or range.start.line > vim.fn.line("w$", window) then
      vim.api.nvim_win_set_cursor(window, { range.start.line, 0 })
    end
  end
end

--- While the cursor is in `view`, the range that `pointed` gives is marked in `buffer`.
---@param view integer
---@param buffer integer
---@param pointed fun(): any
function M.link(view, buffer, pointed)
  local group = vim.api.nvim_create_augroup("treadle.source." .. view, {})
  vim.api.nvim_create_autocmd({ "BufEnter", "CursorMoved", "BufLeave" }, {
    group = group,
    buffer = view,
    callback = function(event)
      M.mark(buffer, event.event ~= "BufLeave" and pointed())
    end,
  })
end

return M
