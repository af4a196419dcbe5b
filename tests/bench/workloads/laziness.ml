type stream = More of int * stream Lazy.t
let rec from n = More (n, lazy (from (n + 1)))
let rec without p (More (h, t)) =
  if h mod p = 0 then without p (Lazy.force t) else More (h, lazy (without p (Lazy.force t)))
let rec prime n (More (p, t)) = if n = 0 then p else prime (n - 1) (without p (Lazy.force t))
let () = print_int (prime 2500 (from 2))
