let rec collatz n steps =
  if n = 1 then steps else if n mod 2 = 0 then collatz (n / 2) (steps + 1) else collatz (3 * n + 1) (steps + 1)
let rec total i sum = if i > 300000 then sum else total (i + 1) ((sum * 31 + collatz i 0) mod 1000000007)
let () = print_int (total 1 0)
