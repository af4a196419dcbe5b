-- The stepper: one term at a time in a scratch buffer.
local scratch = require("treadle.scratch")
local server = require("treadle.server")

local M = {}

local namespace = vim.api.nvim_create_namespace("treadle.redex")

---@param data table the result of `treadle.step`
---@return string
local function ending(data)
  local stopped = ("Stopped at the limit of %d steps: the program has not ended."):format(#data.steps)
  local verdict = server.first_error(data) or data.truncated and stopped or "This is the value."
  return data.output == "" and verdict or verdict .. "\nOutput: " .. data.output
end

---@param buffer integer
---@param data table
---@param position integer
local function draw(buffer, data, position)
  local state, following = data.steps[position] or data.start, data.steps[position + 1]
  local by = state.rule and ", by " .. state.rule or ""
  local lines = { ("Step %d of %d%s"):format(position, #data.steps, by), "", state.text, "" }
  for _, cell in ipairs(state.store) do
    table.insert(lines, cell.name .. " = " .. cell.value)
  end
  table.insert(lines, following and "Next: " .. following.rule or ending(data))
  vim.list_extend(lines, { "", "l forward   h back   G end   gg start   q close" })
  scratch.write(buffer, table.concat(lines, "\n"))
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  if type(state.redex) == "table" then
    local function byte(character)
      return vim.str_byteindex(state.text, "utf-32", character)
    end
    vim.hl.range(buffer, namespace, "TreadleRedex", { 2, byte(state.redex.start) }, { 2, byte(state.redex["end"]) })
  end
end

---@param subject treadle.Subject
---@param limit? integer
function M.open(subject, limit)
  server.execute("step", subject, { limit = limit }, function(data)
    if data.start.text == "" then
      vim.notify("Nothing to step: " .. server.first_error(data), vim.log.levels.WARN)
      return
    end
    local buffer, position, last = scratch.open(subject.buffer, "steps", true), 0, #data.steps
    for key, distance in pairs({ l = 1, ["<Right>"] = 1, h = -1, ["<Left>"] = -1, G = last, gg = -last }) do
      vim.keymap.set("n", key, function()
        position = math.max(0, math.min(last, position + distance * vim.v.count1))
        draw(buffer, data, position)
      end, { buffer = buffer, desc = "Move through the steps" })
    end
    draw(buffer, data, position)
  end)
end

return M
