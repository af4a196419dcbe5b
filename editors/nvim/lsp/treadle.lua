---@type vim.lsp.Config
return {
  cmd = { "treadle", "lsp" },
  filetypes = vim.tbl_values(require("treadle.buffer").filetypes),
  root_markers = { ".git" },
  commands = {
    -- The lens and the code action then show their value beside the code too.
    ["treadle.evaluate"] = function(command, context)
      require("treadle.evaluate").run({ buffer = context.bufnr, range = command.arguments[1].range })
    end,
  },
}
