"""FABRIC's big-step semantics (appendix B)."""

from big_steps import branch, environment, operate, own_label
from checking import ANY, judgement
from reading import ensure


def fresh(n, store, count):
    addresses, _ = n.side("{ $addresses } ∩ Domain ( $store ) = ∅", ANY, store)
    n.side("distinct ( $addresses )", addresses)
    ensure(len(set(addresses) - store.keys()) == len(addresses) == count, "they are not fresh")
    return addresses


def with_cells(n, env, store, names, values, body):
    addresses = fresh(n, store, len(values))
    inside = env | dict(zip(names, addresses, strict=True))
    return n.premise(evaluation, inside, store | dict(zip(addresses, values, strict=True)), body)


@judgement("$sigma , $store ⊢ $expr ⇒", "$value , $store")
def evaluation(n, env, store, e):
    def value_of(part):
        nonlocal store
        value, store = n.premise(evaluation, env, store, part)
        return value

    match e:
        case ("name", x, _):
            n.side("$name ∈ Domain ( $sigma )", x, env, holds=x in env)
            n.side("$sigma ( $name ) ∈ Domain ( $store )", env, x, store, holds=env[x] in store)
            content = store[env[x]]
            if content[0] != "delayed":
                n.side("$store ( $sigma ( $name ) ) ∉ ExprV", store, env, x)
                return n.rule("Id", (content, store))
            n.side("$store ( $sigma ( $name ) ) = $value", store, env, x, content)
            value, store = n.premise(evaluation, environment(n, content[2]), store, content[1])
            return n.rule("Id-Lazy", (value, store | {env[x]: value}))
        case ("int", _) | ("bool", _) | ("unit",):
            return n.rule({"int": "Int", "bool": "Boolean", "unit": "Unit"}[e[0]], (e, store))
        case ("op", op, left, right):
            return (operate(n, op, value_of(left), value_of(right)), store)
        case ("sequence", first, second):
            value_of(first)
            return n.rule("Seq", (value_of(second), store))
        case ("if", condition, then, otherwise):
            return (value_of(then if branch(n, value_of(condition)) else otherwise), store)
        case ("local", _, x, _, value, body):
            value = value_of(value)
            address, _ = n.side("$bound ∉ Domain ( $store )", ANY, store)
            ensure(address not in store)
            inside = (env | {x: address}, store | {address: value})
            return n.rule("Let", n.premise(evaluation, *inside, body))
        case ("group", group, body):
            return n.rule("RecDefs", n.premise(evaluation, *defined(n, env, store, group), body))
        case ("fun", params, body):
            return n.rule("Fun", (("closure", tuple(dict(params)), body, own_label(n)), store))
        case ("assign", x, value):
            n.side("$name ∈ Domain ( $sigma )", x, env, holds=x in env)
            value = value_of(value)
            return n.rule("Assign", (("unit",), store | {env[x]: value}))
        case ("call", callee, args):
            function = value_of(callee)
            values = tuple(map(value_of, args))
            if function[0] == "constructor":
                return n.rule("App-Constructor", (("variant", function[1], values), store))
            _, params, body, label = function
            return n.rule("App", with_cells(n, environment(n, label), store, params, values, body))
        case ("match", scrutinee, cases):
            _, x, fields = value_of(scrutinee)
            (name, names, body), _ = n.side("$case ∈ $cases", ANY, cases)
            ensure(name == x and (name, names, body) in cases)
            return n.rule("Match", with_cells(n, env, store, names, fields, body))
    return n.no_rule()


def merged(maps):
    return {key: value for one in maps for key, value in one.items()}


def defined(n, env, store, group):
    created = tuple(n.premise(creates, d) for d in group)
    new = merged(created)
    addresses = tuple(new.values())
    n.side("$sigma = $sigmas", new, created)
    n.side("Domain ( $sigma ) = { $names }", new, tuple(new))
    are_fresh = not store.keys() & set(addresses)
    n.side("Domain ( $store ) ∩ { $addresses } = ∅", store, addresses, holds=are_fresh)
    n.side("distinct ( $addresses )", addresses, holds=len(set(addresses)) == len(addresses))
    n.side("$sigma = $sigmas", env | new, (env, new))
    stores = (store, *(n.premise(create, d, env | new) for d in group))
    n.side("$store = $stores", merged(stores), stores)
    return env | new, merged(stores)


def new_address(n, rules, x):
    """Any address will do here: the rule for the whole group asks that it be fresh."""
    _, outputs = n.proof.read(rules, n.tree)
    return {x: outputs[0].get(x)}


@judgement("$definition creates", "$sigma")
def creates(n, d):
    n.rule(f"Env-{d[0].title()}")
    if d[0] == "type":
        return merged([n.premise(variant_creates, w) for w in d[3]])
    return new_address(n, creates, d[1])


@judgement("$variant creates", "$sigma")
def variant_creates(n, w):
    return n.rule(
        "Env-Constructor" if w[1] else "Env-Variant", new_address(n, variant_creates, w[0])
    )


@judgement("$definition , $sigma create", "$store")
def create(n, d, env):
    n.rule(f"Store-{d[0].title()}")
    _, label = n.proof.reader(n.tree["conclusion"]).fill("$definition , $label")
    match d:
        case ("lazy", x, _, value):
            return {env[x]: ("delayed", value, label)}
        case ("def", x, _, params, _, body):
            return {env[x]: ("closure", tuple(dict(params)), body, label)}
    return merged([n.premise(variant_create, w, env) for w in d[3]])


@judgement("$variant , $sigma create", "$store")
def variant_create(n, w, env):
    x, fields = w
    if fields:
        return n.rule("Store-Constructor", {env[x]: ("constructor", x)})
    return n.rule("Store-Variant", {env[x]: ("variant", x, ())})
