-- Views of the program. One of a whole buffer follows its edits.
local scratch = require("treadle.scratch")
local server = require("treadle.server")
local source = require("treadle.source")

local M = {}

M.names = {
  "syntax", "desugared", "erased", "typed", "ast", "names", "derivation", "latex", "evaluation", "evaluation-latex",
}

local LATEX = { latex = "derivation", ["evaluation-latex"] = "evaluation" }

--- The range of each judgement, in the order of the text's lines.
---@param tree table
---@param found any[]
---@return any[]
local function ranges(tree, found)
  table.insert(found, tree.range)
  for _, premise in ipairs(tree.premises) do
    ranges(premise, found)
  end
  return found
end

---@param subject treadle.Subject
---@param name string
---@param step? integer of PCF, for `evaluation`
function M.show(subject, name, step)
  local options = { view = LATEX[name] or name, format = LATEX[name] and "latex", step = step }
  local is_tree = name == "derivation" or name == "evaluation"
  local view, latest, places = scratch.open(subject.buffer, name, is_tree), 0, {}
  local is_plain = name == "syntax" or name == "names"
  vim.bo[view].syntax = LATEX[name] and "tex" or is_plain and "" or vim.bo[subject.buffer].filetype
  if is_tree then
    vim.wo[0][0].wrap = false
    source.link(view, subject.buffer, function()
      return places[vim.fn.line(".")]
    end)
  end
  -- Opening a view again ends the following for its last subject.
  local opening = (vim.b[view].treadle_opening or 0) + 1
  vim.b[view].treadle_opening = opening
  local function is_current()
    return vim.api.nvim_buf_is_valid(view) and vim.b[view].treadle_opening == opening
  end
  local function refresh()
    latest = latest + 1
    local request = latest
    options.notation = vim.g.treadle_notation
    server.execute("show", subject, options, function(shown)
      if request == latest and is_current() then
        places = shown.tree and ranges(shown.tree, {}) or {}
        scratch.write(view, shown.text)
      end
    end)
  end
  refresh()
  -- A proof file is drawn as it is written.
  if (is_tree or LATEX[name]) and vim.bo[subject.buffer].filetype ~= "proof" then
    vim.keymap.set("n", "s", function()
      vim.g.treadle_notation = options.notation == "handout" and "concrete" or "handout"
      refresh()
    end, { buffer = view, nowait = true, desc = "Switch between the program's syntax and the handout's notation" })
  end
  vim.api.nvim_buf_attach(subject.buffer, false, {
    on_lines = function()
      if subject.range or not is_current() then
        return true
      end
      vim.schedule(refresh)
    end,
  })
end

return M
