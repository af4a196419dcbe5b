-- Run after start-up, with a file open: however the plugin was installed, it must be at work.
vim.defer_fn(function()
  local attached = vim.wait(60000, function()
    return #vim.lsp.get_clients({ bufnr = 0, name = "treadle" }) == 1
  end, 20)
  local works = attached and vim.bo.filetype == "fabric" and vim.b.current_syntax == "fabric" and vim.bo.indentexpr ~= ""
  io.stdout:write(("neovim, %s: %s\n"):format(vim.env.SETUP, works and "passed" or "FAILED"))
  vim.cmd.cquit({ count = works and 0 or 1, bang = true })
end, 0)
