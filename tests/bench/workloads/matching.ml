type expr = Num of int | X | Add of expr * expr | Mul of expr * expr | Neg of expr
let rec grow depth =
  if depth = 0 then X
  else if depth mod 3 = 0 then Mul (grow (depth - 1), Num depth)
  else if depth mod 3 = 1 then Add (grow (depth - 1), Neg (Num depth))
  else Add (grow (depth - 1), grow (depth - 1))
let rec eval e x = match e with
  | Num n -> n
  | X -> x
  | Add (a, b) -> eval a x + eval b x
  | Mul (a, b) -> eval a x * eval b x mod 1009
  | Neg a -> 1009 - eval a x
let program = grow 24
let rec total x sum = if x = 0 then sum else total (x - 1) (sum + eval program x)
let () = print_int (total 8000 0)
