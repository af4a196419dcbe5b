type term = Var of int | Lam of term | App of term * term
let rec shift t by from = match t with
  | Var n -> if n >= from then Var (n + by) else t
  | Lam body -> Lam (shift body by (from + 1))
  | App (f, a) -> App (shift f by from, shift a by from)
let rec subst t depth s = match t with
  | Var n -> if n = depth then shift s depth 0 else if n > depth then Var (n - 1) else t
  | Lam body -> Lam (subst body (depth + 1) s)
  | App (f, a) -> App (subst f depth s, subst a depth s)
let rec normal t = match t with
  | Var _ -> t
  | Lam body -> Lam (normal body)
  | App (f, a) -> (match normal f with
    | Lam body -> normal (subst body 0 (normal a))
    | head -> App (head, normal a))
let rec size t = match t with
  | Var _ -> 1
  | Lam body -> 1 + size body
  | App (f, a) -> 1 + size f + size a
let rec applied n = if n = 0 then Var 0 else App (Var 1, applied (n - 1))
let numeral n = Lam (Lam (applied n))
let rec total i sum =
  if i = 0 then sum else total (i - 1) (sum + size (normal (App (numeral (4 + i mod 3), numeral 3))))
let () = print_int (total 1500 0)
