"""LangF's checker.

A type is ("data", tycon, args), ("->", a, b), ("var", n) or ("all", n, body).
"""

from itertools import count

from common import faulty, require

FRESH = count()


class Tycon:
    def __init__(self, name, arity=0):
        self.name, self.arity, self.constructors = name, arity, []


INTEGER, STRING, BOOL, UNIT = (
    ("data", Tycon(name), ()) for name in ("Integer", "String", "Bool", "Unit")
)


def substitute(ty, mapping):
    match ty:
        case ("var", n):
            return mapping.get(n, ty)
        case ("data", tycon, args):
            return ("data", tycon, tuple(substitute(arg, mapping) for arg in args))
        case ("->", a, b):
            return ("->", substitute(a, mapping), substitute(b, mapping))
        case ("all", n, body):
            new = next(FRESH)
            return ("all", new, substitute(body, mapping | {n: ("var", new)}))


def same(a, b):
    match a, b:
        case ("all", m, x), ("all", n, y):
            return same(
                x,
                y if faulty("bound variables are not renamed") else substitute(y, {n: ("var", m)}),
            )
        case ("->", p, r), ("->", q, s):
            return same(p, q) and same(r, s)
        case ("data", s, xs), ("data", t, ys):
            is_same = s.name == t.name if faulty("data types are compared by name") else s is t
            return is_same and (all(map(same, xs, ys)) or faulty("type arguments are not compared"))
    return a == b or a[0] == b[0] == "var" and faulty("all type variables are equal")


def tycons(ty):
    if ty[0] == "data":
        return {ty[1]}.union(*map(tycons, ty[2]))
    return set().union(*(tycons(part) for part in ty[1:] if type(part) is tuple))


def distinct(names, fault=None):
    require(len(set(names)) == len(names), fault)


def fresh(variables):
    distinct(variables, "type parameters may repeat")
    numbers = [next(FRESH) for _ in variables]
    return numbers, {("type", v): ([], ("var", n)) for v, n in zip(variables, numbers, strict=True)}


def meaning(written, env):
    match written:
        case ("->", a, b):
            return ("->", meaning(a, env), meaning(b, env))
        case ("all", variable, body):
            (n,), bound = fresh([variable])
            return ("all", n, meaning(body, env | bound))
        case ("name", name, args):
            require(("type", name) in env)
            known, args = env["type", name], tuple(meaning(arg, env) for arg in args)
            if type(known) is Tycon:
                require(known.arity == len(args), "a data type's arguments are not counted")
                return ("data", known, args)
            require(len(known[0]) == len(args))
            return substitute(known[1], dict(zip(known[0], args, strict=True)))


def abstract(params, env, result):
    """The type of a function, whose result's type `result` finds in the parameters' scope."""
    if not params:
        return result(env)
    (name, written), *rest = params
    if written is None:
        (n,), bound = fresh([name])
        return ("all", n, abstract(rest, env | bound, result))
    ty = meaning(written, env)
    return ("->", ty, abstract(rest, env | {name: ty}, result))


def declare_data(group, env):
    distinct([name for name, _, _ in group])
    distinct([name for _, _, variants in group for name, _ in variants], "constructors may repeat")
    env = env | {("type", name): Tycon(name, len(variables)) for name, variables, _ in group}
    for name, variables, variants in group:
        numbers, bound = fresh(variables)
        for constructor, fields in variants:
            env[constructor] = (
                numbers,
                [meaning(field, env | bound) for field in fields],
                env["type", name],
            )
            env["type", name].constructors.append(constructor)
    return env


def declare_functions(group, env):
    distinct([name for name, *_ in group], "functions may repeat")
    for name, params, result, _ in group:
        env = env | {
            name: abstract(params, env, lambda inner, result=result: meaning(result, inner))
        }
    for _, params, result, body in (
        group[:1] if faulty("only the first function is checked") else group
    ):
        abstract(
            params,
            env,
            lambda inner, result=result, body=body: expect(body, inner, meaning(result, inner)),
        )
    return env


def declare(declarations, env):
    for declaration in declarations:
        match declaration:
            case ("val", name, written, value):
                is_held = written and not (
                    name == "_" and faulty("a wildcard's annotation is ignored")
                )
                env = env | {
                    name: expect(value, env, meaning(written, env))
                    if is_held
                    else check(value, env)
                }
            case ("type", name, variables, written):
                numbers, bound = fresh(variables)
                env = env | {("type", name): (numbers, meaning(written, env | bound))}
            case ("datatype", group):
                env = declare_data(group, env)
            case ("fun", group):
                env = declare_functions(group, env)
    return env


def constructor(name, written, env):
    """Its fields' types and its own."""
    require(name in env)
    numbers, fields, tycon = env[name]
    args = tuple(meaning(arg, env) for arg in written)
    require(len(numbers) == len(args))
    mapping = dict(zip(numbers, args, strict=True))
    return [substitute(field, mapping) for field in fields], ("data", tycon, args)


def check_case(matched, rules, env):
    left = set(matched[1].constructors if matched[0] == "data" else []) or {"any"}
    types = []
    for pattern, body in rules:
        if type(pattern) is str:
            require(left, "a wildcard may be redundant")
            bound, left = {pattern: matched}, set()
        else:
            name, written, names = pattern
            fields, own = constructor(name, written, env)
            require(
                same(own, matched),
                own[1] is matched[1] and "a pattern's type arguments are ignored",
            )
            require(name in left and len(names) == len(fields))
            distinct(
                [x for x in names if x != "_" or faulty("two wildcards clash")],
                "a pattern may repeat a name",
            )
            bound, left = dict(zip(names, fields, strict=True)), left - {name}
        types.append(check(body, env | bound))
    require(not left, "a case may be missing")
    require(all(same(ty, types[0]) for ty in types))
    return types[0]


def expect(e, env, ty):
    require(same(check(e, env), ty))
    return ty


def check(e, env):
    match e:
        case ("value", str()):
            return STRING
        case ("value", number):
            require(-(2**30) <= number < 2**30 + faulty("the range of literals is one too wide"))
            return INTEGER
        case ("name", name):
            require(name in env)
            return env[name]
        case ("op", op, a, b):
            operand = {"andalso": BOOL, "orelse": BOOL, "^": STRING}.get(op, INTEGER)
            expect(a, env, operand)
            require(
                same(check(b, env), operand), op == "orelse" and "the right of orelse is unchecked"
            )
            return BOOL if op[0] in "=<>" else operand
        case ("if", condition, a, b):
            expect(condition, env, BOOL)
            return expect(b, env, check(a, env))
        case ("constraint", inner, written):
            return expect(inner, env, meaning(written, env))
        case ("fn", params, body):
            return abstract(params, env, lambda inner: check(body, inner))
        case ("call", callee, arg):
            callee = check(callee, env)
            require(callee[0] == "->")
            expect(arg, env, callee[1])
            return callee[2]
        case ("instance", callee, written):
            callee = check(callee, env)
            require(callee[0] == "all")
            return substitute(callee[2], {callee[1]: meaning(written, env)})
        case ("construct", name, written, args):
            fields, own = constructor(name, written, env)
            require(len(fields) == len(args), "a constructor's arguments are not counted")
            for arg, field in zip(args, fields, strict=False):
                expect(arg, env, field)
            return own
        case ("sequence", parts):
            return [check(part, env) for part in parts].pop()
        case ("let", declarations, body):
            ty = check(body, declare(declarations, env))
            require(
                all(env.get(("type", tycon.name)) is tycon for tycon in tycons(ty)),
                "a data type may escape",
            )
            return ty
        case ("case", matched, rules):
            return check_case(check(matched, env), rules, env)


def initial():
    env = {("type", ty[1].name): ty[1] for ty in (INTEGER, STRING, BOOL, UNIT)}
    for ty, names in ((BOOL, ["False", "True"]), (UNIT, ["Unit"])):
        ty[1].constructors = names
        env |= dict.fromkeys(names, ([], [], ty[1]))
    return env | {
        "argc": ("->", UNIT, INTEGER),
        "arg": ("->", INTEGER, STRING),
        "fail": ("all", -1, ("->", STRING, ("var", -1))),
        "print": ("->", STRING, UNIT),
        "size": ("->", STRING, INTEGER),
        "sub": ("->", STRING, ("->", INTEGER, INTEGER)),
    }
