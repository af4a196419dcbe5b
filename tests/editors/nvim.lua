-- Uses the plugin in a real Neovim. `tests/editors/run` installs it as a package and starts this on a copy of an example.
local function eventually(what, holds)
  assert(vim.wait(60000, holds, 20), "never happened: " .. what)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

local function sees(wanted)
  eventually("a window shows " .. wanted, function()
    return vim.iter(vim.api.nvim_list_wins()):any(function(window)
      return text_of(vim.api.nvim_win_get_buf(window)):find(wanted, 1, true) ~= nil
    end)
  end)
end

local function values()
  return vim.api.nvim_buf_get_extmarks(0, require("treadle.evaluate").namespace, 0, -1, { details = true })
end

local function sees_value(wanted)
  eventually("the value " .. wanted, function()
    return vim.iter(values()):any(function(mark)
      return mark[4].virt_text[1][1]:find(wanted, 1, true) ~= nil
    end)
  end)
end

local function has_errors(count)
  eventually(count .. " errors", function()
    return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) == count
  end)
end

local function attaches()
  eventually("the server attaches", function()
    return #vim.lsp.get_clients({ bufnr = 0, name = "treadle" }) == 1
  end)
end

local function open(path)
  vim.cmd.only()
  vim.cmd.edit({ path, bang = true })
  attaches()
end

local function keys(typed)
  vim.api.nvim_feedkeys(vim.keycode(typed), "x", false)
end

vim.cmd("syntax on | filetype plugin indent on | packloadall")
open("primes.fabric")
assert(vim.bo.commentstring == "// %s" and vim.fn.synIDattr(vim.fn.synID(1, 1, 1), "name") == "treadleKeyword")

vim.cmd([[%s/listMap\[Int, Boolean\]/listMap/]])
has_errors(1)
vim.fn.search("listMap")
vim.lsp.buf.hover()
sees("'S = Boolean")
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.isPreferred
  end,
})
sees("listMap[Int, Boolean](primes")
has_errors(0)

vim.fn.search("primes =")
vim.lsp.buf.rename("found")
sees("(found, (n: Int)")

vim.cmd("Treadle evaluate")
sees_value("⇒ 6 : Int")
sees_value("⇒ [2, 3, 5, ")
vim.fn.search("range(2")
keys("vf):Treadle evaluate<CR>")
sees_value("selection ⇒ [2, 3, 4, ")

vim.cmd("Treadle show desugared")
vim.cmd([[$s/^/1 - /]])
assert(#values() == 0)
sees("* -1")
vim.cmd([[$s/^1 -/1 \/ 0 +/]])
vim.cmd("Treadle evaluate")
sees_value("✗ division by zero")
has_errors(1)
vim.cmd.write()

open("scope.f1vae")
vim.cmd("Treadle evaluate")
eventually("the value under dynamic scope", function()
  return vim.inspect(values()):find(" │ dynamic scope ⇒ ", 1, true) ~= nil
end)
vim.cmd("Treadle show names")
sees("shadowed: {")

open("arithmetic.pcf")
assert(vim.bo.commentstring == "(* %s *)")
vim.cmd("Treadle show derivation")
sees("[nat-E]")
assert(vim.fn.bufname():find("derivation$") and not vim.wo.wrap)
keys("j")
vim.cmd.doautocmd("CursorMoved")
local program = vim.fn.bufnr("arithmetic.pcf")
local function marked_line()
  local mark = vim.api.nvim_buf_get_extmarks(program, require("treadle.source").namespace, 0, -1, {})[1]
  return mark and vim.fn.getbufline(program, mark[2] + 1)[1]:sub(mark[3] + 1)
end
assert(vim.startswith(marked_line(), "fix plus"))
keys("q")
assert(not marked_line())
vim.cmd("Treadle step")
sees("Step 0 of")
keys("llh")
sees(", by fix_s")
sees("where plus = fix plus")
assert(vim.startswith(marked_line(), "val plus"))
keys("lll")
assert(vim.startswith(marked_line(), "plus (s (s z))"))
keys("o")
sees("(s(s(s(s(s(z))))))")
keys("d")
sees("[ap_e]")
keys("q")
vim.fn.win_gotoid(vim.fn.bufwinid("/steps$"))
keys("G")
sees("<s(s(z)), s(z)>")
keys("q")

vim.fn.win_gotoid(vim.fn.win_getid(1))
open("church.lgf")
vim.cmd("Treadle evaluate")
sees("####")
vim.fn.writefile({ 'fun spin (n : Integer) : Integer = spin n ; (print "so far"; spin 0)' }, "spin.lgf")
vim.fn.win_gotoid(vim.fn.win_getid(1))
open("spin.lgf")
vim.cmd("Treadle evaluate")
vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(0, "utf-8"), 60000)
-- Nothing tells when the run has printed, and on a busy machine its thread starts late.
vim.wait(2000)
vim.cmd("Treadle cancel")
sees("so far\nThe run was cancelled.")

vim.fn.writefile({ "def fib(n) = if (n < 2) n else fib(n - 1) + fib(n - 2); fib(12) + 1" }, "fib.fiber")
vim.fn.win_gotoid(vim.fn.win_getid(1))
open("fib.fiber")
vim.cmd("Treadle step")
sees("Step 0 of more than 1000")
keys("lo")
sees("144 + 1")
keys("50h")
sees("Step 2042 of 2093")
keys("gg")
sees("Step 0 of")
keys("G")
sees("Step 2093 of 2093")
keys("q")

-- Every language's new file is coloured, indented and evaluated.
for _, language in ipairs(require("treadle.languages")) do
  vim.cmd("only | Treadle new " .. language.id)
  assert(vim.b.current_syntax == language.id and vim.bo.indentexpr ~= "" and vim.bo.shiftwidth == 2, language.id)
  attaches()
  vim.cmd("Treadle evaluate")
  eventually("a value on the last line of " .. language.id, function()
    return vim.iter(values()):any(function(mark)
      return mark[2] == vim.fn.line("$") - 1 and mark[4].virt_text[1][2] == "TreadleValue"
    end)
  end)
  vim.cmd.write()
end

open("typed.rfae")
keys("idef half(n) = {<CR>val two = 2;<CR>n / two<CR>};<CR>half(9)<Esc>")
assert(text_of(0) == "def half(n) = {\n  val two = 2;\n  n / two\n};\nhalf(9)", "\n" .. text_of(0))
assert(vim.fn.synIDattr(vim.fn.synID(1, 1, 1), "name") == "treadleKeyword")
vim.cmd("Treadle evaluate")
sees_value("⇒ 4")
vim.cmd.write()

vim.ui.select = function(languages, options, choose)
  choose(vim.iter(languages):find(function(language)
    return options.format_item(language):find("^STFAE +COSE212")
  end))
end
vim.cmd("Treadle new")
assert(vim.fn.bufname() == "untitled-2.stfae")
vim.cmd.write()
attaches()
vim.cmd("Treadle show derivation")
sees(": Number")
keys("s")
sees("λbox")
keys("q")
vim.cmd("Treadle show latex")
sees("\\lambda")
vim.g.treadle_notation = nil

vim.fn.mkdir("../other/src/test", "p")
vim.fn.writefile({ 'name := "unknown"' }, "../other/build.sbt")
vim.fn.writefile({ 'test(run("1 +"), "")' }, "../other/src/test/Spec.scala")
vim.fn.win_gotoid(vim.fn.win_getid(1))
vim.cmd.edit("../other/src/test/Spec.scala")
local other_course = vim.api.nvim_get_current_buf()

open("projects/fiber/core/src/test/scala/cs320/Spec.scala")
assert(#vim.lsp.get_clients({ bufnr = other_course }) == 0)
vim.cmd([[%s/from(2)/from(2/]])
has_errors(1)
assert(vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1].lnum == 10)
vim.cmd([[%s/from(2/from(1)/ | write]])
has_errors(0)
local function warnings()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN })
end
eventually("the expectation is marked", function()
  return #warnings() == 1
end)
vim.fn.search("(2 ::")
vim.lsp.buf.code_action({ apply = true })
sees('test(run(countdown), "(1 :: Nil)")')
eventually("the mark is gone", function()
  return #warnings() == 0
end)
vim.cmd.write()
vim.fn.search("def from")
eventually("the program is coloured", function()
  return vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos() or {}, 1, "type") == "keyword"
end)
vim.cmd("Treadle step")
sees("Step 0 of")
keys("G")
sees("This is the value.")
keys("q")

-- Two projects have two servers, which give their requests the same numbers.
local servers = {}
for _, project in ipairs({ "one", "two" }) do
  vim.fn.mkdir(project .. "/.git", "p")
  vim.fn.writefile({ "def f(n) = f(n); f(0)" }, project .. "/endless.fiber")
  vim.fn.win_gotoid(vim.fn.win_getid(1))
  open(project .. "/endless.fiber")
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  table.insert(servers, client)
  vim.cmd("Treadle evaluate")
end
assert(servers[1] ~= servers[2])
vim.cmd("enew | Treadle cancel")
for _, client in ipairs(servers) do
  for _, request in pairs(client.requests) do
    assert(request.method ~= "workspace/executeCommand" or request.type == "cancel", "a run goes on")
  end
end

-- Each program is typed with no indentation, and with the completion list opening at the end of each line.
vim.o.completeopt = "menuone,noselect"
for name in vim.fs.dir("../programs") do
  local intended = vim.fn.readfile("../programs/" .. name)
  open(name)
  local lines = vim.tbl_map(function(line)
    return vim.trim(line):gsub("<", "<lt>") .. (line:find("%a$") and "<C-X><C-O><Cmd>sleep 20m<CR>" or "")
  end, intended)
  keys("i" .. table.concat(lines, "<CR>") .. "<Esc>")
  assert(text_of(0) == table.concat(intended, "\n"), "\n" .. text_of(0))
  vim.lsp.buf.format({ timeout_ms = 60000 })
  assert(text_of(0) == table.concat(intended, "\n"), "\n" .. text_of(0))
  vim.cmd.write()
end

open("continued.pcf")
keys("ilet<CR>val a =<CR>f<CR>inr[nat, nat] z<Esc>")
assert(text_of(0) == "let\n  val a =\n    f\n      inr[nat, nat] z", "\n" .. text_of(0))
vim.cmd.write()

vim.cmd("checkhealth treadle")
sees("OK treadle")
vim.cmd("helptags ALL | help :Treadle")
sees("Opens the stepper")
io.stdout:write("\nneovim: 1 passed, 0 failed\n")
