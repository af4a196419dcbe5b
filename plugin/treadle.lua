-- For a Neovim plugin manager that is given the whole repository: the plugin itself is in editors/nvim.
local root = vim.fs.dirname(vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)))
local folder = vim.fs.joinpath(root, "editors", "nvim")
vim.opt.runtimepath:append(folder)
dofile(vim.fs.joinpath(folder, "plugin", "treadle.lua"))

-- Managers index only the help at the root. The folder may be read-only.
if not vim.uv.fs_stat(vim.fs.joinpath(folder, "doc", "tags")) then
  pcall(vim.cmd.helptags, vim.fn.fnameescape(vim.fs.joinpath(folder, "doc")))
end
