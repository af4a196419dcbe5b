let scaler k c = fun x -> (x * k + c) mod 65521
let twice f = fun x -> f (f x)
let counter step = let n = ref 0 in fun () -> n := !n + step; !n
let rec loop i sum =
  if i = 0 then sum
  else
    let f = twice (scaler (i mod 7 + 1) i) in
    let next = counter (i mod 3) in
    let add = fun a -> fun b -> a + b in
    loop (i - 1) (add (f sum) (next () + next ()))
let () = print_int (loop 5000000 1)
