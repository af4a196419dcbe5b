for extension, filetype in pairs(require("treadle.buffer").filetypes) do
  vim.filetype.add({ extension = { [extension] = filetype, [extension:upper()] = filetype } })
end
