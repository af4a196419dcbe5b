local NUM, VAR, LAM, APP, PLUS, SMALL, NUMV, CLOV = 1, 2, 3, 4, 5, 6, 7, 8
local function lookup(env, n)
  if not env then return { NUMV, 0 } end
  if n == 0 then return env[1] end
  return lookup(env[2], n - 1)
end
local function number(v) return v[1] == NUMV and v[2] or 0 end
local function interp(t, env)
  local tag = t[1]
  if tag == NUM then return { NUMV, t[2] }
  elseif tag == VAR then return lookup(env, t[2])
  elseif tag == LAM then return { CLOV, t[2], env }
  elseif tag == APP then
    local f = interp(t[2], env)
    if f[1] == NUMV then return { NUMV, f[2] } end
    return interp(f[2], { interp(t[3], env), f[3] })
  elseif tag == PLUS then return { NUMV, number(interp(t[2], env)) + number(interp(t[3], env)) }
  elseif number(interp(t[2], env)) < 2 then return interp(t[3], env)
  else return interp(t[4], env) end
end
local function again(less)
  return { APP, { APP, { VAR, 1 }, { VAR, 1 } }, { PLUS, { VAR, 0 }, { NUM, -less } } }
end
local fib = { LAM, { LAM, { SMALL, { VAR, 0 }, { VAR, 0 }, { PLUS, again(1), again(2) } } } }
print(number(interp({ APP, { APP, fib, fib }, { NUM, 31 } }, false)))
