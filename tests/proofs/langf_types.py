"""LangF's typing rules (section 5)."""

from checking import ANY, judgement
from langf_syntax import forall, rewrite
from reading import ensure

BOOL, INTEGER, STRING = (("con", name, ()) for name in ("Bool", "Integer", "String"))
OPERATORS = [
    ("E_BINOP(CMPOP)", {"==", "<>", "<", "<=", ">", ">="}, INTEGER, BOOL),
    ("E_BINOP(CONCATOP)", {"^"}, STRING, STRING),
    ("E_BINOP(ARITHOP)", {*"+-*/%"}, INTEGER, INTEGER),
]


def substitute(ty, params, args):
    table = dict(zip(params, args, strict=True))
    return rewrite(ty, lambda part, _: table.get(part, part))


def mentions(thing, part):
    return thing == part or (isinstance(thing, tuple) and any(mentions(x, part) for x in thing))


def constructors(ty):
    own = {ty[1]} if ty[0] == "con" else set()
    parts = {"con": ty[-1], "->": ty[1:], "all": ty[1:]}.get(ty[0], ())
    return own.union(*map(constructors, parts))


def ensure_fresh(env, variables):
    # The parameters of an abbreviation or of a data constructor are bound there.
    for variable in variables:
        for meaning in env.values():
            is_bound = meaning[0] in ("alias", "dacon") and variable in meaning[1]
            ensure(is_bound or not mentions(meaning, variable), f"{variable[1]} is not fresh")
    ensure(len(set(variables)) == len(variables) and all(v[0] == "var" for v in variables))


def merged(envs):
    return {key: value for env in envs for key, value in env.items()}


def state(n, env):
    n.side("$env = $env", env, env)
    return env


def counted(n, items):
    n.side("n = $number ≥ 0", len(items))


def lookup(n, env, space, name):
    n.side("$name ∈ dom ( $env )", name, env, holds=(space, name) in env)
    n.side("$env ( $name ) = $meaning_of", env, name, env[space, name])
    return env[space, name]


def type_variables(n, env, identifiers):
    added, same, names = n.side("$env = $env $fresh", ANY, ANY, ANY)
    variables = tuple(("var", name) for name in names)
    keys = [("type", identifier) for identifier in identifiers]
    ensure(len(keys) == len(variables) and added == same == dict(zip(keys, variables, strict=True)))
    ensure_fresh(env, variables)
    return variables, added


def all_types(n, env, written):
    return tuple(n.premise(types, env, ty) for ty in written)


@judgement("$env ⊢ $type ⇒", "$tau")
def types(n, env, written):
    match written:
        case ("all", identifier, body):
            variable = n.inputs_ahead(types)[0].get(("type", identifier), ("none",))
            ensure_fresh(env, [variable])
            inside = env | {("type", identifier): variable}
            return n.rule("T_TYFN", forall(variable, n.premise(types, inside, body)))
        case ("->", *sides):
            return n.rule("T_FN", ("->", *all_types(n, env, sides)))
        case ("var", identifier):
            return n.rule("T_TYVAR", lookup(n, env, "type", identifier))
    _, identifier, args = written
    match lookup(n, env, "type", identifier):
        case ("alias", params, ty):
            n.need(len(params) == len(args))
            return n.rule("T_TYCON(TYPE)", substitute(ty, params, all_types(n, env, args)))
        case ("tycon", name, arity):
            n.need(arity == len(args))
            return n.rule("T_TYCON(DATATYPE)", ("con", name, all_types(n, env, args)))


def apply(meta, ty):
    for kind, own in reversed(meta):
        ty = forall(own, ty) if kind == "all" else ("->", own, ty)
    return ty


@judgement("$env ⊢ $param ⇒", "$env ; $meta")
def param(n, env, subject):
    name, written = subject
    if written:
        ty = n.premise(types, env, written)
        added, meta = n.rule("P_VARNAME", (state(n, {("value", name): ty}), (("->", ty),)))
    else:
        (variable,), added = type_variables(n, env, [name])
        meta = n.rule("P_TYVARNAME", (("all", variable),))
    n.side("$meta = $meta", meta, meta)
    return added, meta


@judgement("$env ⊢ $params ⇒", "$env ; $meta")
def params(n, env, subjects):
    counted(n, subjects)
    added, meta = {}, ()
    for one in subjects:
        own, layer = n.premise(param, env | added, one)
        added, meta = added | own, meta + layer
    state(n, added)
    n.side("$meta = $meta", meta, meta)
    return n.rule("PARAMS", (added, meta))


@judgement("$env ; $tau ⊢ $pattern ⇒", "$env")
def simple_pattern(n, env, ty, p):
    if p == "_":
        return n.rule("P_WILD", state(n, {}))
    return n.rule("P_VARNAME", state(n, {("value", p): ty}))


@judgement("$env ; $tau ⊢ $pattern ⇒", "$env")
def pattern(n, env, ty, p):
    if isinstance(p, str):
        return n.rule("P_SIMPLEPAT", n.premise(simple_pattern, env, ty, p))
    name, written, parts = p
    n.need(ty[0] == "con")
    own = ("tycon", ty[1], len(ty[2]))
    n.side("$tau = $tycon ( $taus )", ty, own, ty[2])
    _, variables, fields, result = lookup(n, env, "value", name)
    n.need(result == own and len(written) == len(variables))
    for one, arg in zip(written, ty[2], strict=True):
        n.need(n.premise(types, env, one) == arg)
    n.need(len(parts) == len(fields))
    added = [
        n.premise(simple_pattern, env, substitute(field, variables, ty[2]), part)
        for field, part in zip(fields, parts, strict=True)
    ]
    return n.rule("P_DACON", state(n, merged(added)))


def check(n, env, e, expected):
    n.need(n.premise(typing, env, e) == expected)


def sequence(n, env, parts):
    counted(n, parts)
    return [n.premise(typing, env, part) for part in parts][-1]


@judgement("$env ⊢ $expr ⇒", "$tau")
def typing(n, env, e):
    match e:
        case ("fn", subjects, body):
            added, meta = n.premise(params, env, subjects)
            return n.rule("E_FN", apply(meta, n.premise(typing, env | added, body)))
        case ("if", condition, then, otherwise):
            check(n, env, condition, BOOL)
            ty = n.premise(typing, env, then)
            check(n, env, otherwise, ty)
            return n.rule("E_IF", ty)
        case ("op", "orelse" | "andalso" as op, left, right):
            check(n, env, left, BOOL)
            check(n, env, right, BOOL)
            return n.rule(f"E_{op.upper()}", BOOL)
        case ("constraint", inner, written):
            ty = n.premise(typing, env, inner)
            n.need(n.premise(types, env, written) == ty)
            return n.rule("E_CONSTRAINT", ty)
        case ("op", op, left, right):
            rule, among, operand, result = next(row for row in OPERATORS if op in row[1])
            n.side("$operator ∈ $operator_set", op, among)
            check(n, env, left, operand)
            check(n, env, right, operand)
            return n.rule(rule, result)
        case ("negate", inner):
            n.side("~ ∈ { ~ }")
            check(n, env, inner, INTEGER)
            return n.rule("E_UNOP(ARITHOP)", INTEGER)
        case ("construct", name, written, args):
            _, variables, fields, result = lookup(n, env, "value", name)
            n.need(len(written) == len(variables))
            given = all_types(n, env, written)
            n.need(len(args) == len(fields))
            for arg, field in zip(args, fields, strict=True):
                check(n, env, arg, substitute(field, variables, given))
            return n.rule("E_DACON", ("con", result[1], given))
        case ("call", callee, arg):
            function = n.premise(typing, env, callee)
            n.need(function[0] == "->")
            check(n, env, arg, function[1])
            return n.rule("E_APPLY(A_EXP)", function[2])
        case ("instance", callee, written):
            function = n.premise(typing, env, callee)
            n.need(function[0] == "all")
            arg = n.premise(types, env, written)
            ty = rewrite(function[1], lambda part, depth: arg if part == ("bound", depth) else part)
            return n.rule("E_APPLY(A_TYPE)", ty)
        case ("name", x):
            return n.rule("E_VARNAME", lookup(n, env, "value", x))
        case ("int", _):
            return n.rule("E_INTEGER", INTEGER)
        case ("string", _):
            return n.rule("E_STRING", STRING)
        case ("sequence", parts):
            return n.rule("E_SEQ", sequence(n, env, parts))
        case ("let", ds, parts):
            ty = sequence(n, env | n.premise(declarations, env, ds), parts)
            available = {meaning[1] for meaning in env.values() if meaning[0] == "tycon"}
            n.side("Θ ( $tau ) ⊆ Θ ( $env )", ty, env, holds=constructors(ty) <= available)
            return n.rule("E_LET", ty)
        case ("case", matched, rs):
            return n.rule(
                "E_CASE", n.premise(match_rules, env, n.premise(typing, env, matched), rs)
            )
    return n.no_rule()


@judgement("$env ; $tau ⊢ $rules ⇒", "$tau")
def match_rule(n, env, ty, rs):
    ((p, body),) = rs
    return n.rule("MATCHRULE", n.premise(typing, env | n.premise(pattern, env, ty, p), body))


@judgement("$env ; $tau ⊢ $rules ⇒", "$tau")
def match_rules(n, env, ty, rs):
    counted(n, rs)
    results = []
    for one in rs:
        results.append(n.premise(match_rule, env, ty, (one,)))
        n.need(results[-1] == results[0])
    return n.rule("MATCHRULES", results[0])


@judgement("$env ⊢ $declaration ⇒", "$env")
def declaration(n, env, d):
    match d:
        case ("type", name, identifiers, written):
            variables, added = type_variables(n, env, identifiers)
            meaning = ("alias", variables, n.premise(types, env | added, written))
            return n.rule("D_TYPE", state(n, {("type", name): meaning}))
        case ("datatype", members):
            return n.rule("D_DATATYPE", datatypes(n, env, members))
        case ("val", p, written, value):
            ty = n.premise(typing, env, value)
            n.need(not written or n.premise(types, env, written) == ty)
            return n.rule("D_VAL", n.premise(simple_pattern, env, ty, p))
    counted(n, d[1])
    functions, bodies = {}, []
    for name, subjects, written, body in d[1]:
        added, meta = n.premise(params, env, subjects)
        result = n.premise(types, env | added, written)
        functions["value", name] = apply(meta, result)
        bodies.append((added, body, result))
    state(n, functions)
    for added, body, result in bodies:
        check(n, env | functions | added, body, result)
    return n.rule("D_FUN", functions)


def datatypes(n, env, members):
    counted(n, members)
    made, same, names = n.side("$env = $env $fresh", ANY, ANY, ANY)
    ensure(len(names) == len(members))
    tycons = [("tycon", name, len(member[1])) for name, member in zip(names, members, strict=True)]
    keys = [("type", member[0]) for member in members]
    ensure(made == same == dict(zip(keys, tycons, strict=True)))
    for name in names:
        ensure(name not in n.proof.used and not mentions(tuple(env.values()), name), "not fresh")
        n.proof.used.add(name)
    added = [made]
    for (_, identifiers, variants), tycon in zip(members, tycons, strict=True):
        variables, own = type_variables(n, env, identifiers)
        added.append(n.premise(constructor_list, env | made | own, variables, tycon, variants))
    return state(n, merged(added))


@judgement("$env ; ⟨ $taus ⟩ ; $tycon ⊢ $variants ⇒", "$env")
def constructor(n, env, variables, tycon, variants):
    ((name, written),) = variants
    meaning = ("dacon", variables, all_types(n, env, written), tycon)
    return n.rule("DACONDECL", state(n, {("value", name): meaning}))


@judgement("$env ; ⟨ $taus ⟩ ; $tycon ⊢ $variants ⇒", "$env")
def constructor_list(n, env, variables, tycon, variants):
    counted(n, variants)
    added = [n.premise(constructor, env, variables, tycon, (one,)) for one in variants]
    return n.rule("DACONDECLS", state(n, merged(added)))


@judgement("$env ⊢ $declarations ⇒", "$env")
def declarations(n, env, ds):
    added = {}
    for d in ds:
        added = added | n.premise(declaration, env | added, d)
    return n.rule("DECLS", state(n, added))


# Section 5.7, as the notes repair it.
INITIAL = """{Bool ↦ Bool⁽⁰⁾, Integer ↦ Integer⁽⁰⁾, String ↦ String⁽⁰⁾, Unit ↦ Unit⁽⁰⁾,
  False ↦ (⟨⟩, ⟨⟩, Bool⁽⁰⁾), True ↦ (⟨⟩, ⟨⟩, Bool⁽⁰⁾), Unit ↦ (⟨⟩, ⟨⟩, Unit⁽⁰⁾),
  argc ↦ Unit -> Integer, arg ↦ Integer -> String, fail ↦ ['a] -> String -> 'a,
  print ↦ String -> Unit, size ↦ String -> Integer, sub ↦ String -> Integer -> Integer}"""


@judgement("⊢ $program ⇒", "✓")
def program(n, whole):
    _, ds, body = whole
    initial = n.proof.reader(INITIAL).env()
    n.rule("PROG")
    n.premise(typing, initial | n.premise(declarations, initial, ds), body)
