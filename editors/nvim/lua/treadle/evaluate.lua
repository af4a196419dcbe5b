-- Evaluation, with the values as virtual text until the next edit.
local scratch = require("treadle.scratch")
local server = require("treadle.server")

local M = {}

M.namespace = vim.api.nvim_create_namespace("treadle.value")
local INLINE_CHARACTERS = 60

---@type table<integer, true> the buffers that wait for a value
local running = {}

---@param buffer integer
local function clear(buffer)
  running[buffer] = nil
  if vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_clear_namespace(buffer, M.namespace, 0, -1)
  end
end

function M.forget_running()
  vim.tbl_map(clear, vim.tbl_keys(running))
end

---@param text string
---@return string
local function cut(text)
  local kept = vim.fn.strcharpart(text:match("[^\n]*"), 0, INLINE_CHARACTERS)
  return kept == text and text or kept .. "…"
end

---@param buffer integer
---@param line integer from 1
---@param text string
---@param highlight string
---@param after? [string, string][] more text, each piece with its highlight
local function annotate(buffer, line, text, highlight, after)
  local pieces = { { text, highlight }, unpack(after or {}) }
  vim.api.nvim_buf_set_extmark(buffer, M.namespace, line - 1, 0, { virt_text = pieces })
end

---@param results { name: string, isOwn: boolean, outcome: string, value: any, error: any }[]
---@return [string, string][]
local function under_other_semantics(results)
  local pieces = {}
  for _, result in ipairs(results) do
    if not result.isOwn then
      local has_value = result.value ~= vim.NIL
      local text = has_value and "⇒ " .. result.value or "✗ " .. (result.error ~= vim.NIL and result.error or result.outcome)
      table.insert(pieces, { " │ " .. result.name .. " " .. cut(text), has_value and "TreadleValue" or "TreadleFailure" })
    end
  end
  return pieces
end

---@param subject treadle.Subject
---@return integer
local function last_line(subject)
  local last = subject.range and subject.range["end"].line + 1 or vim.api.nvim_buf_line_count(subject.buffer)
  return vim.api.nvim_buf_call(subject.buffer, function()
    return math.max(vim.fn.prevnonblank(last), 1)
  end)
end

---@param buffer integer
---@param bindings { name: string, value: string, readable?: string, range: table }[]
local function show_worksheet(buffer, bindings)
  local by_line = vim.defaulttable(function()
    return {}
  end)
  for _, binding in ipairs(bindings) do
    table.insert(by_line[binding.range.start.line], binding)
  end
  for line, own in pairs(by_line) do
    local values = vim.tbl_map(function(binding)
      return (#own > 1 and binding.name .. " = " or "") .. (binding.readable or binding.value)
    end, own)
    annotate(buffer, line, "⇒ " .. cut(table.concat(values, ", ")), "TreadleBinding")
  end
end

---@param buffer integer
---@param output string
---@param outcome string
local function show_output(buffer, output, outcome)
  scratch.write(scratch.open(buffer, "output", false), (output:gsub("([^\n])$", "%1\n")) .. outcome)
end

---@param run { uri: string, output: string }
function M.show_cancelled(run)
  show_output(vim.uri_to_bufnr(run.uri), run.output, "The run was cancelled.")
end

---@param subject treadle.Subject
function M.run(subject)
  local buffer, edited = subject.buffer, false
  vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function()
      edited = true
      clear(buffer)
      return true
    end,
  })
  clear(buffer)
  running[buffer] = true
  annotate(buffer, last_line(subject), "evaluating…", "Comment")
  server.execute("evaluate", subject, { quiet = true, worksheet = true }, function(report)
    local function given(field)
      return report[field] ~= vim.NIL and report[field] or nil
    end
    local value = given("value") and table.concat({ given("value"), given("type") }, " : ")
    local summary = value or server.first_error(report) or report.outcome
    local short = given("readable") and table.concat({ given("readable"), given("type") }, " : ") or summary
    if report.output ~= "" or value and cut(value) ~= value then
      show_output(buffer, report.output, summary)
    end
    if not edited then
      clear(buffer)
      show_worksheet(buffer, given("bindings") or {})
      local mark, highlight = value and "⇒ " or "✗ ", value and "TreadleValue" or "TreadleFailure"
      local line = given("range") and report.range["end"].line or last_line(subject)
      local others = under_other_semantics(given("semantics") or {})
      annotate(buffer, line, (given("selection") and "selection " or "") .. mark .. cut(short), highlight, others)
    end
  end, function()
    clear(buffer)
  end)
end

return M
