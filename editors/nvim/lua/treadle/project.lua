-- Whether a Scala file is of one of the three courses. The server decides by the same rules, but must not be started to ask.
local M = {}

local COURSES = { fabric = true, fiber = true, stfae = true }
local LANDMARKS = { "Typed.scala", "STFAE.scala" }

---@param folder string
---@return string[]
local function project_names(folder)
  local build = vim.fs.find("build.sbt", { path = folder, upward = true, type = "file" })[1]
  local lines = build and vim.fn.filereadable(build) == 1 and vim.fn.readfile(build) or {}
  local code = table.concat(lines, "\n"):gsub("/%*.-%*/", ""):gsub("%f[:/]//[^\n]*", "")
  return vim.iter(code:gmatch('%f[%w]name%s*:=%s*"([^"]*)"')):totable()
end

---@param file string
---@return boolean
local function has_landmark(file)
  local sources = vim.iter(vim.fs.parents(file)):find(function(folder)
    return vim.fs.basename(folder) == "src"
  end)
  return vim.iter(LANDMARKS):any(function(name)
    return vim.uv.fs_stat(vim.fs.joinpath(vim.fs.dirname(file), name)) ~= nil
  end) or sources ~= nil and #vim.fs.find(LANDMARKS, { path = vim.fs.joinpath(sources, "main") }) > 0
end

---@param file string
---@param text string
---@return boolean
function M.is_of_course(file, text)
  local named = text:match("//[ \t]*treadle:[ \t]*(%S+)")
  local names = named and { named } or project_names(vim.fs.dirname(file))
  if #names == 0 then
    return has_landmark(file)
  end
  return vim.iter(names):any(function(name)
    return COURSES[name:lower()] ~= nil
  end)
end

return M
