---@param buffer integer
---@return boolean
local function is_served(buffer)
  if vim.bo[buffer].filetype ~= "scala" then
    return true
  end
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
  return vim.tbl_get(vim.lsp.config.treadle, "settings", "treadle", "scala", "enable") ~= false
    and require("treadle.project").is_of_course(vim.api.nvim_buf_get_name(buffer), text)
end

---@type vim.lsp.Config
return {
  cmd = { "treadle", "lsp" },
  filetypes = vim.list_extend({ "scala" }, vim.tbl_values(require("treadle.buffer").filetypes)),
  root_markers = { ".git" },
  root_dir = function(buffer, start)
    if is_served(buffer) then
      start(vim.fs.root(buffer, vim.lsp.config.treadle.root_markers))
    end
  end,
  -- Not every Neovim that says it can pull diagnostics again does so. The server then pushes what a run finds.
  capabilities = { workspace = { diagnostics = { refreshSupport = false } } },
  commands = {
    -- The lens and the code action then show their value beside the code too.
    ["treadle.evaluate"] = function(command, context)
      require("treadle.evaluate").run({ buffer = context.bufnr, range = command.arguments[1].range })
    end,
  },
}
