-- Views of the program. One of a whole buffer follows its edits.
local scratch = require("treadle.scratch")
local server = require("treadle.server")

local M = {}

M.names = { "syntax", "desugared", "erased", "typed", "ast", "derivation", "latex" }

---@param subject treadle.Subject
---@param name string
function M.show(subject, name)
  local options = name == "latex" and { view = "derivation", format = "latex" } or { view = name }
  local view, latest = scratch.open(subject.buffer, name, false), 0
  vim.bo[view].syntax = ({ latex = "tex", syntax = "" })[name] or vim.bo[subject.buffer].filetype
  vim.b[view].treadle_follows = not subject.range
  local function refresh()
    latest = latest + 1
    local request = latest
    server.execute("show", subject, options, function(shown)
      if request == latest and vim.api.nvim_buf_is_valid(view) then
        scratch.write(view, shown.text)
      end
    end)
  end
  refresh()
  vim.api.nvim_buf_attach(subject.buffer, false, {
    on_lines = function()
      if subject.range or not (vim.api.nvim_buf_is_valid(view) and vim.b[view].treadle_follows) then
        return true
      end
      vim.schedule(refresh)
    end,
  })
end

return M
