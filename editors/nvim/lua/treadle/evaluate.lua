-- Evaluation, with the value as virtual text until the next edit.
local scratch = require("treadle.scratch")
local server = require("treadle.server")

local M = {}

M.namespace = vim.api.nvim_create_namespace("treadle.value")
local INLINE_CHARACTERS = 200

---@param buffer integer
function M.clear(buffer)
  vim.api.nvim_buf_clear_namespace(buffer, M.namespace, 0, -1)
end

---@param subject treadle.Subject
---@param text string
---@param highlight string
local function annotate(subject, text, highlight)
  local last = subject.range and subject.range["end"].line + 1 or vim.api.nvim_buf_line_count(subject.buffer)
  local line = vim.api.nvim_buf_call(subject.buffer, function()
    return math.max(vim.fn.prevnonblank(last), 1)
  end)
  M.clear(subject.buffer)
  local shown = vim.fn.strcharpart(text:match("[^\n]*"), 0, INLINE_CHARACTERS)
  vim.api.nvim_buf_set_extmark(subject.buffer, M.namespace, line - 1, 0, { virt_text = { { shown, highlight } } })
end

-- Not every Neovim pulls diagnostics again when the server says that they changed.
---@param client vim.lsp.Client
---@param buffer integer
local function pull_diagnostics(client, buffer)
  client:request("textDocument/diagnostic", { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, nil, buffer)
end

---@param subject treadle.Subject
function M.run(subject)
  local buffer, edited = subject.buffer, false
  vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function()
      edited = true
      M.clear(buffer)
      return true
    end,
  })
  annotate(subject, "evaluating…", "Comment")
  server.execute("evaluate", subject, { quiet = true }, function(report, client)
    local function given(field)
      return report[field] ~= vim.NIL and report[field] or nil
    end
    local value = given("value") and table.concat({ given("value"), given("type") }, " : ")
    local summary = value or server.first_error(report) or report.outcome
    if report.output ~= "" or #summary > INLINE_CHARACTERS then
      scratch.write(scratch.open(buffer, "output", false), (report.output:gsub("([^\n])$", "%1\n")) .. summary)
    end
    if not edited then
      annotate(subject, (value and "⇒ " or "✗ ") .. summary, value and "TreadleValue" or "TreadleFailure")
      pull_diagnostics(client, buffer)
    end
  end)
end

return M
