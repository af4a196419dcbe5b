let compose f g = fun x -> f (g x)
let adder n = fun x -> x + n
let rec chain n = if n = 0 then fun x -> x else compose (adder n) (chain (n - 1))
let rec total i sum = if i = 0 then sum else total (i - 1) (sum + chain 20 i)
let () = print_int (total 300000 0)
