-- The server's commands.
local M = {}

---@class treadle.Subject
---@field buffer integer
---@field range? lsp.Range

---@type table<{ client: vim.lsp.Client, id?: integer }, true> each client numbers its own requests
local pending = {}

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  local client = vim.lsp.get_clients({ bufnr = buffer, name = "treadle" })[1]
  if not client then
    vim.notify("Treadle's server is not attached to this buffer; see :checkhealth treadle", vim.log.levels.ERROR)
  end
  return client
end

---@param command string
---@param subject treadle.Subject
---@param options table
---@param on_result fun(result: table)
---@param on_failure? fun()
function M.execute(command, subject, options, on_result, on_failure)
  local client = M.client(subject.buffer)
  if not client then
    return
  end
  local argument = vim.tbl_extend("force", options, { uri = vim.uri_from_bufnr(subject.buffer), range = subject.range })
  local params = { command = "treadle." .. command, arguments = { argument } }
  local request = { client = client }
  local _, id = client:request("workspace/executeCommand", params, function(failure, result)
    pending[request] = nil
    if failure then
      vim.notify("Treadle: " .. failure.message, vim.log.levels.ERROR)
      if on_failure then
        on_failure()
      end
    elseif vim.api.nvim_buf_is_valid(subject.buffer) then
      on_result(result)
    end
  end, subject.buffer)
  if id then
    request.id = id
    pending[request] = true
  end
end

function M.cancel()
  for request in pairs(pending) do
    request.client:cancel_request(request.id)
  end
  pending = {}
end

---@param result { diagnostics: table[] }
---@return string?
function M.first_error(result)
  local found = vim.iter(result.diagnostics):find(function(diagnostic)
    return diagnostic.severity == "error"
  end)
  return found and found.message
end

return M
