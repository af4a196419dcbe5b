type term =
  | Num of int | Var of int | Lam of term | App of term * term
  | Plus of term * term | Small of term * term * term
type value = NumV of int | CloV of term * env
and env = Empty | Bind of value * env
let rec lookup env n = match env with
  | Empty -> NumV 0
  | Bind (v, rest) -> if n = 0 then v else lookup rest (n - 1)
let number v = match v with NumV n -> n | CloV _ -> 0
let rec interp t env = match t with
  | Num n -> NumV n
  | Var n -> lookup env n
  | Lam body -> CloV (body, env)
  | App (f, a) -> (match interp f env with
    | NumV n -> NumV n
    | CloV (body, inner) -> interp body (Bind (interp a env, inner)))
  | Plus (a, b) -> NumV (number (interp a env) + number (interp b env))
  | Small (c, yes, no) -> if number (interp c env) < 2 then interp yes env else interp no env
let again less = App (App (Var 1, Var 1), Plus (Var 0, Num (0 - less)))
let fib = Lam (Lam (Small (Var 0, Var 0, Plus (again 1, again 2))))
let () = print_int (number (interp (App (App (fib, fib), Num 31)) Empty))
