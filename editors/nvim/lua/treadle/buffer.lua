-- The file types and their options.
local M = {}

---@type table<string, string> by extension
M.filetypes = { fabric = "fabric", fiber = "fiber", stfae = "stfae", pcf = "pcf", lgf = "langf" }

---@param family "scala"|"ml"
function M.setup(family)
  vim.bo.commentstring = family == "ml" and "(* %s *)" or "// %s"
  vim.bo.comments = family == "ml" and "sr:(*,mb:*,ex:*)" or "s1:/*,mb:*,ex:*/,://"
  vim.bo.expandtab, vim.bo.shiftwidth = true, 2
  vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth<"
end

return M
