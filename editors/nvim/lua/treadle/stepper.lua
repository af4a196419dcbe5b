-- The stepper: one term at a time in a scratch buffer.
local scratch = require("treadle.scratch")
local server = require("treadle.server")
local source = require("treadle.source")
local views = require("treadle.views")

local M = {}

local namespace = vim.api.nvim_create_namespace("treadle.redex")
local TERM_ROW = 2

---@param data table the result of `treadle.step`
---@return string
local function ending(data)
  local stopped = ("Stopped at the limit of %d steps: the program has not ended."):format(#data.steps)
  local verdict = server.first_error(data) or data.truncated and stopped or "This is the value."
  return data.output == "" and verdict or verdict .. "\nOutput: " .. data.output
end

---@param buffer integer
---@param text string the term
---@param mark any characters of it, or null
---@param group string
local function highlight(buffer, text, mark, group)
  local function position(character)
    local lines = vim.split(text:sub(1, vim.str_byteindex(text, "utf-32", character)), "\n")
    return { TERM_ROW + #lines - 1, #lines[#lines] }
  end
  if type(mark) == "table" then
    vim.hl.range(buffer, namespace, group, position(mark.start), position(mark["end"]))
  end
end

---@param buffer integer
---@param data table
---@param position integer
---@param keys string
local function draw(buffer, data, position, keys)
  local state, following = data.steps[position] or data.start, data.steps[position + 1]
  local by = state.rule and ", by " .. state.rule or ""
  local layout = state.layout
  local lines = { ("Step %d of %d%s"):format(position, #data.steps, by), "", layout.text, "" }
  for _, cell in ipairs(state.store) do
    table.insert(lines, cell.name .. " = " .. cell.value)
  end
  for _, definition in ipairs(state.definitions) do
    table.insert(lines, "where " .. definition.name .. " = " .. definition.text)
  end
  vim.list_extend(lines, { following and "Next: " .. following.rule or ending(data), "", keys })
  scratch.write(buffer, table.concat(lines, "\n"))
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  highlight(buffer, layout.text, layout.produced, "TreadleProduced")
  highlight(buffer, layout.text, layout.redex, "TreadleRedex")
end

---@param subject treadle.Subject
---@param data table
---@param tick integer of the text that was stepped
local function present(subject, data, tick)
  local buffer, position, last = scratch.open(subject.buffer, "steps", true), 0, #data.steps
  local keys = "l forward  h back  o over  G end  gg start  q close"
  local function state()
    return data.steps[position] or data.start
  end
  local function pointed()
    return vim.api.nvim_buf_is_loaded(subject.buffer) and vim.b[subject.buffer].changedtick == tick and state().source
  end
  local function go(target)
    position = math.max(0, math.min(last, target))
    draw(buffer, data, position, keys)
    source.mark(subject.buffer, pointed())
  end

  for key, distance in pairs({ l = 1, ["<Right>"] = 1, h = -1, ["<Left>"] = -1, G = last, gg = -last }) do
    vim.keymap.set("n", key, function()
      go(position + distance * vim.v.count1)
    end, { buffer = buffer, desc = "Move through the steps" })
  end
  vim.keymap.set("n", "o", function()
    go(tonumber(state().over) or last)
  end, { buffer = buffer, desc = "Step over a call" })
  if vim.bo[subject.buffer].filetype == "pcf" then
    keys = keys .. "  d derive"
    vim.keymap.set("n", "d", function()
      views.show(subject, "evaluation", position + 1)
    end, { buffer = buffer, nowait = true, desc = "Derive the next step" })
  end
  source.link(buffer, subject.buffer, pointed)
  go(0)
end

---@param subject treadle.Subject
---@param limit? integer
function M.open(subject, limit)
  local tick = vim.b[subject.buffer].changedtick
  server.execute("step", subject, { limit = limit }, function(data)
    if data.start.text == "" then
      vim.notify("Nothing to step: " .. server.first_error(data), vim.log.levels.WARN)
    else
      present(subject, data, tick)
    end
  end)
end

return M
