"""FABRIC's static semantics (appendix A)."""

from checking import judgement

INT, BOOLEAN, UNIT = ("Int", ()), ("Boolean", ()), ("Unit", ())


def substitute(ty, delta):
    head, parts = ty
    return delta.get(head) or (head, tuple(substitute(part, delta) for part in parts))


def values(pairs, mutability="val"):
    return {("value", x): (((), ty), mutability) for x, ty in pairs}


def lookup(n, env, space, x):
    n.side("$name ∈ Domain ( $gamma )", x, env, holds=(space, x) in env)
    return env[space, x]


def data_type(n, env, t):
    definition = lookup(n, env, "type", t)
    n.side("$gamma ( $name ) = $definition", env, t, definition)
    return definition[2:]


def is_application(ty):
    return ty[0] != "=>" and not ty[0].startswith("'") and ty not in (INT, BOOLEAN, UNIT)


@judgement("$gamma ⊢ $type")
def well_formed(n, env, ty):
    head, parts = ty
    all_well_formed(n, env, parts)
    if is_application(ty):
        n.rule("WF-App")
        params, _ = data_type(n, env, head)
        n.side("# ( $names ) = # ( $types )", params, parts, holds=len(params) == len(parts))
    elif head.startswith("'"):
        n.rule("WF-Var")
        lookup(n, env, "type", head)
    else:
        n.rule("WF-Arrow" if head == "=>" else f"WF-{head}")


def all_well_formed(n, env, types):
    for ty in types:
        n.premise(well_formed, env, ty)


def check(n, env, e, expected):
    n.need(n.premise(typing, env, e) == expected)


@judgement("$gamma ⊢ $expr :", "$type")
def typing(n, env, e):
    match e:
        case ("name", x, args):
            all_well_formed(n, env, args)
            (params, ty), _ = lookup(n, env, "value", x)
            n.side("$gamma ( $name ) = $scheme", env, x, (params, ty))
            n.need(len(params) == len(args))
            return n.rule("Id", substitute(ty, dict(zip(params, args, strict=True))))
        case ("int", _):
            return n.rule("Int", INT)
        case ("bool", _):
            return n.rule("Boolean", BOOLEAN)
        case ("unit",):
            return n.rule("Unit", UNIT)
        case ("op", op, left, right):
            check(n, env, left, INT)
            check(n, env, right, INT)
            return n.rule("Compare", BOOLEAN) if op in ("==", "<") else n.rule("Arith", INT)
        case ("sequence", first, second):
            n.premise(typing, env, first)
            return n.rule("Seq", n.premise(typing, env, second))
        case ("if", condition, then, otherwise):
            check(n, env, condition, BOOLEAN)
            ty = n.premise(typing, env, then)
            check(n, env, otherwise, ty)
            return n.rule("If", ty)
        case ("local", mutability, x, declared, value, body):
            all_well_formed(n, env, [declared] if declared else [])
            ty = n.premise(typing, env, value)
            n.need(declared in (None, ty))
            return n.rule("Val", n.premise(typing, env | values([(x, ty)], mutability), body))
        case ("group", group, body):
            inside = dict(env)
            for d in group:
                n.premise(name_ok, env, d)
                inside |= tbind(d)
            n.side("$gamma = $gamma ; $tbinds", inside, env, group)
            for d in group:
                n.premise(definition, inside, d)
            ty = n.premise(typing, inside, body)
            n.premise(well_formed, env, ty)
            return n.rule("RecDefs", ty)
        case ("fun", params, body):
            types = [ty for _, ty in params]
            all_well_formed(n, env, types)
            return n.rule("Fun", ("=>", (*types, n.premise(typing, env | values(params), body))))
        case ("assign", x, value):
            (params, ty), mutability = lookup(n, env, "value", x)
            is_variable = not params and mutability == "var"
            n.side("$gamma ( $name ) = ( $type , var )", env, x, ty, holds=is_variable)
            check(n, env, value, ty)
            return n.rule("Assign", UNIT)
        case ("call", callee, args):
            head, parts = n.premise(typing, env, callee)
            n.need(head == "=>" and len(parts) == len(args) + 1)
            for arg, param in zip(args, parts, strict=False):
                check(n, env, arg, param)
            return n.rule("App", parts[-1])
        case ("match", scrutinee, cases):
            ty = n.premise(typing, env, scrutinee)
            n.need(is_application(ty))
            params, variants = data_type(n, env, ty[0])
            is_even = len(variants) == len(cases)
            n.side("# ( $variants ) = # ( $cases )", variants, cases, holds=is_even)
            delta = dict(zip(params, ty[1], strict=True))
            n.side("$delta = $delta", delta, delta)
            types = []
            for one in cases:
                types.append(n.premise(case, env, variants, delta, one))
                n.need(types[-1] == types[0])
            return n.rule("Match", types[0])
    return n.no_rule()


@judgement("$gamma , $variants , $delta ⊢ $case :", "$type")
def case(n, env, variants, delta, subject):
    x, names, body = subject
    fields = next((fields for name, fields in variants if name == x), None)
    n.side("$variant ∈ $variants", (x, fields), variants, holds=fields is not None)
    n.need(len(names) == len(fields))
    bound = zip(names, (substitute(field, delta) for field in fields), strict=True)
    return n.rule("Case", n.premise(typing, env | values(bound), body))


def is_new(n, env, name):
    n.side("$name ∉ Domain ( $gamma )", name, env, holds=("type", name) not in env)


@judgement("$gamma ⊢ $definition name ok")
def name_ok(n, env, d):
    n.rule(f"Name-{d[0].title()}")
    if d[0] == "type":
        is_new(n, env, d[1])


def generic(n, env, params):
    for param in params:
        is_new(n, env, param)
    inside = env | {("type", param): "variable" for param in params}
    n.side("$gamma = $gamma", inside, inside)
    return inside


@judgement("$gamma ⊢ $definition")
def definition(n, env, d):
    n.rule(d[0].title())
    match d:
        case ("lazy", _, ty, value):
            n.premise(well_formed, env, ty)
            check(n, env, value, ty)
        case ("def", _, variables, params, result, body):
            inside = generic(n, env, variables)
            all_well_formed(n, inside, [*(ty for _, ty in params), result])
            check(n, inside | values(params), body, result)
        case ("type", _, variables, variants):
            inside = generic(n, env, variables)
            for one in variants:
                n.premise(variant, inside, one)


@judgement("$gamma ⊢ $variant")
def variant(n, env, w):
    n.rule("Variant")
    all_well_formed(n, env, w[1])


def tbind(d):
    match d:
        case ("lazy", x, ty, _):
            return values([(x, ty)])
        case ("def", x, variables, params, result, _):
            return {("value", x): ((variables, ("=>", (*(ty for _, ty in params), result))), "val")}
    _, t, variables, variants = d
    own = (t, tuple((variable, ()) for variable in variables))
    return {("type", t): d} | {
        ("value", x): ((variables, ("=>", (*fields, own)) if fields else own), "val")
        for x, fields in variants
    }
