-- Read-only buffers beside the source.
local M = {}

---@param source integer
---@param title string
---@param focus boolean
---@return integer buffer
function M.open(source, title, focus)
  local name = ("treadle://%d/%s"):format(source, title)
  local buffer = vim.iter(vim.api.nvim_list_bufs()):find(function(candidate)
    return vim.api.nvim_buf_get_name(candidate) == name
  end)
  if not buffer then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, name)
    vim.bo[buffer].bufhidden = "wipe"
    vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close" })
  end
  local window = vim.fn.win_findbuf(buffer)[1] or vim.api.nvim_open_win(buffer, false, { split = "right" })
  if focus then
    vim.api.nvim_set_current_win(window)
  end
  return buffer
end

---@param buffer integer
---@param text string
function M.write(buffer, text)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split((text:gsub("\n$", "")), "\n"))
  vim.bo[buffer].modifiable = false
end

return M
