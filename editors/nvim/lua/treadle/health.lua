local M = {}

function M.check()
  vim.health.start("Treadle")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("Neovim 0.11 or later is needed")
    return
  end
  local program = vim.lsp.config.treadle.cmd[1]
  if vim.fn.executable(program) == 0 then
    vim.health.error(("`%s` is not found"):format(program), "Put treadle on PATH, or see :help treadle-settings")
    return
  end
  local version = vim.system({ program, "--version" }, { text = true }):wait()
  if version.code == 0 then
    vim.health.ok(("%s, at %s"):format(vim.trim(version.stdout), vim.fn.exepath(program)))
  else
    vim.health.error(("`%s --version` fails: %s"):format(program, version.stderr))
  end
  vim.health.info(("%d server(s) running"):format(#vim.lsp.get_clients({ name = "treadle" })))
end

return M
