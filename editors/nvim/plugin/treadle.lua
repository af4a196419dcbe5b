if vim.g.loaded_treadle then
  return
end
vim.g.loaded_treadle = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("Treadle needs Neovim 0.11 or later", vim.log.levels.ERROR)
  return
end

vim.lsp.enable("treadle")
-- `ftdetect` is not read if the plugin arrives after `syntax on`.
require("treadle.buffer").detect()

for group, style in pairs({
  TreadleValue = { link = "DiagnosticVirtualTextInfo" },
  TreadleBinding = { link = "Comment" },
  TreadleFailure = { link = "DiagnosticVirtualTextError" },
  TreadleRedex = { link = "Search" },
  TreadleProduced = { underline = true },
  TreadleSource = { link = "LspReferenceText" },
  ["@lsp.mod.mutable.fabric"] = { underline = true },
  ["@lsp.mod.lazy.fabric"] = { italic = true },
}) do
  vim.api.nvim_set_hl(0, group, vim.tbl_extend("force", style, { default = true }))
end

vim.api.nvim_create_user_command("Treadle", function(call)
  require("treadle").command(call)
end, {
  nargs = "+",
  range = true,
  desc = "Evaluate, step through or show the program",
  complete = function(typed, line)
    return require("treadle").complete(typed, line)
  end,
})
