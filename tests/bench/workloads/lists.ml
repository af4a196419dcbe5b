let rec range i j = if i > j then [] else i :: range (i + 1) j
let round n =
  range 1 1000 |> List.map (fun x -> x * n) |> List.filter (fun x -> x mod 3 <> 0) |> List.rev
  |> List.fold_left (fun sum x -> sum + x) 0
let rec total n sum = if n = 0 then sum else total (n - 1) (sum + round n)
let () = print_int (total 4000 0)
