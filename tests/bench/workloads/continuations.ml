let rec fib n k = if n < 2 then k n else fib (n - 1) (fun a -> fib (n - 2) (fun b -> k (a + b)))
let rec church n =
  if n = 0 then fun _ -> fun x -> x
  else let fewer = church (n - 1) in fun f -> fun x -> f (fewer f x)
let many = church 50
let rec total i sum = if i = 0 then sum else total (i - 1) (many (fun x -> x + i) sum mod 1000003)
let () = print_int (fib 33 (fun n -> n) + total 150000 0)
